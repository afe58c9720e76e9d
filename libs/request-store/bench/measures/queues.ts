import { exact, median, spread, table } from '../figures';
import { type Figure, times } from '../results';
import type { Measure } from './measure';

const sizes = [500, 5000];

const cases = [
  ['queuedUpdates', 'Updates queued on one row'],
  ['failuresOneByOne', 'Failures one by one'],
  ['failuresAcrossRows', 'Failures of updates all in flight'],
  ['failuresOnOneRow', 'Failures of updates queued on one row'],
  ['offlineSpell', 'Updates of an offline spell'],
  ['offlineCounters', 'An offline spell with counters'],
] as const;

export const queues: Measure = async ({ run }) => {
  const settings = sizes.map((rows) => ({ subject: 'store' as const, rows }));
  const lines: string[][] = [];
  const figures: Figure[] = [];
  for (const [trial, name] of cases) {
    const results = await run(trial, settings, { warmUp: 1, rounds: 21, budget: 20 });
    const [short, long] = sizes.map((rows) => results('milliseconds', { rows }));
    lines.push([name, spread(short), spread(long), exact(long.length)]);
    figures.push({
      name: `${name}: time for 5,000 against 500`,
      value: median(long) / median(short),
      format: times,
      must: { atMost: 15 },
      aim: { atMost: 10 },
    });
  }
  return { table: table(['ms for all', ...sizes.map(exact), 'Samples'], lines), figures };
};
