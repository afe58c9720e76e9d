import { exact, median, spread, table } from '../figures';
import type { Run } from '../interleave';
import { times } from '../results';
import type { Measure } from './measure';

const sizes = [10_000, 100_000];

/** Times a trial at both sizes. */
async function scaling(run: Run, trial: 'inFlight' | 'many', name: string): ReturnType<Measure> {
  const settings = sizes.map((rows) => ({ subject: 'store' as const, rows }));
  const results = await run(trial, settings, { warmUp: 0, rounds: 5, budget: 20 });
  const [small, large] = sizes.map((rows) => results('milliseconds', { rows }));
  return {
    table: table(
      [name, ...sizes.map(exact)],
      [
        ['ms for all', spread(small), spread(large)],
        ['Samples', exact(small.length), exact(large.length)],
      ],
    ),
    figures: [
      {
        name: `${name}: time for 100,000 against 10,000`,
        value: median(large) / median(small),
        format: times,
        must: { atMost: 15 },
      },
    ],
  };
}

export const inFlight: Measure = ({ run }) => scaling(run, 'inFlight', 'Updates in flight');

export const many: Measure = async ({ run }) => {
  const { table, figures } = await scaling(run, 'many', 'Inputs of `many`');
  const settings = [{ subject: 'store' as const, rows: 100_000 }];
  const bytes = median((await run('manyWaiting', settings, { warmUp: 0, rounds: 1 }))('bytes', {}));
  const name = 'Bytes for each of 100,000 waiting inputs';
  return {
    table: `${table}\n| Bytes a waiting input | | ${exact(bytes)} |`,
    figures: [...figures, { name, value: bytes, format: exact, must: { atMost: 999 } }],
  };
};
