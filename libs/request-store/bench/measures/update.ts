import { exact, median, rounded, spread, table } from '../figures';
import { type SubjectKey, subjectNames } from '../subjects/names';
import { type Figure, sampled, times } from '../results';
import type { IdKind } from '../trials/server';
import type { Measure } from './measure';

// An object keyed by small integers is copied far faster than one keyed by strings, so the stores
// that copy their entity map are measured with both.
const columns: { rows: number; ids: IdKind }[] = [
  ...[100, 1000, 10_000, 100_000].map((rows) => ({ rows, ids: 'number' as const })),
  { rows: 10_000, ids: 'string' },
];

export const update: Measure = async ({ run, subjects }) => {
  const settings = columns.flatMap((column) => subjects.map((subject) => ({ subject, ...column })));
  const results = await run('update', settings, { warmUp: 1, rounds: 31 });
  const time = (subject: SubjectKey, rows: number, ids: IdKind): number =>
    median(results('microseconds', { subject, rows, ids }));
  const compare = (ids: IdKind): Figure[] => {
    const against = (peer: SubjectKey): number =>
      time(peer, 10_000, ids) / time('store', 10_000, ids);
    const name = `Update at 10,000 rows, ${ids} ids`;
    return [
      {
        name: `${name}: speed against TanStack DB`,
        value: against('tanstack-db'),
        format: times,
        must: { atLeast: 3 },
        aim: { atLeast: 5 },
      },
      {
        name: `${name}: speed against ngrx-traits`,
        value: against('ngrx-traits'),
        format: times,
      },
      {
        name: `${name}: time against the floor`,
        value: 1 / against('floor'),
        format: times,
        aim: { atMost: 3 },
      },
    ];
  };
  return {
    table: table(
      [
        'µs an update',
        ...columns.map(
          ({ rows, ids }) => `${exact(rows)} rows${ids === 'string' ? ', string ids' : ''}`,
        ),
      ],
      subjects.map((subject) => [
        subjectNames[subject],
        ...columns.map((column) => spread(results('microseconds', { subject, ...column }))),
      ]),
    ),
    figures: [
      ...[1000, 10_000, 100_000].map((rows) =>
        sampled(
          `Update at ${exact(rows)} rows, µs`,
          results('microseconds', { subject: 'store', rows, ids: 'number' }),
          spread,
        ),
      ),
      ...compare('number'),
      ...compare('string'),
      {
        name: 'Update at 100,000 rows: time against 1,000',
        value: time('store', 100_000, 'number') / time('store', 1000, 'number'),
        format: times,
        must: { atMost: 2 },
      },
      {
        name: 'Update at up to 1,000 rows in the slowest subject, µs',
        value: Math.max(
          ...subjects.flatMap((subject) =>
            [100, 1000].map((rows) => time(subject, rows, 'number')),
          ),
        ),
        format: rounded,
      },
    ],
  };
};
