import { exact, median, spread, table } from '../figures';
import type { Results } from '../interleave';
import { subjectNames } from '../subjects/names';
import { type Target, times } from '../target';
import type { Measure } from './measure';

function againstDb(name: string, results: Results, field: string): Target {
  const [own, peer] = [
    results(field, { subject: 'store' }),
    results(field, { subject: 'tanstack-db' }),
  ];
  const value = median(own) / median(peer);
  return { name, value, format: times, must: { atMost: 1 }, aim: { atMost: 0.5 } };
}

export const load: Measure = async ({ run, subjects }) => {
  const settings = subjects.map((subject) => ({ subject, rows: 10_000 }));
  const time = await run('load', settings, { warmUp: 4, rounds: 15 });
  const bytes = await run('weight', settings, { warmUp: 1, rounds: 3 });
  return {
    table: table(
      ['10,000 rows', 'Load, ms', 'Load and read all, ms', 'Bytes an idle row', 'Bytes once read'],
      subjects.map((subject) => [
        subjectNames[subject],
        ...['loaded', 'read'].map((field) => spread(time(field, { subject }))),
        ...['idle', 'read'].map((field) => exact(median(bytes(field, { subject })))),
      ]),
    ),
    targets: [
      againstDb('Loading 10,000 rows: time against TanStack DB', time, 'loaded'),
      againstDb('Heap for an idle row against TanStack DB', bytes, 'idle'),
    ],
  };
};
