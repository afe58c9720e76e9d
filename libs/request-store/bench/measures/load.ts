import { exact, median, spread, table } from '../figures';
import type { Results } from '../interleave';
import { type Figure, sampled, times } from '../results';
import { type SubjectKey, subjectNames } from '../subjects/names';
import type { Measure } from './measure';

/** One peer that keeps an array, and one that keeps an entity map. */
const lighter = ['tanstack-query', 'ngrx-traits'] as const;

function against(peer: SubjectKey, name: string, results: Results, field: string): Figure {
  const of = (subject: SubjectKey): number => median(results(field, { subject }));
  return {
    name: `${name} against ${subjectNames[peer]}`,
    value: of('store') / of(peer),
    format: times,
  };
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
    figures: [
      sampled('Loading 10,000 rows, ms', time('loaded', { subject: 'store' }), spread),
      {
        ...against('tanstack-db', 'Loading: time', time, 'loaded'),
        must: { atMost: 0.13 },
        aim: { atMost: 0.05 },
      },
      ...lighter.map((peer) => against(peer, 'Loading: time', time, 'loaded')),
      {
        name: 'Heap for an idle row, bytes',
        value: median(bytes('idle', { subject: 'store' })),
        format: exact,
      },
      {
        ...against('tanstack-db', 'Heap for an idle row', bytes, 'idle'),
        must: { atMost: 1 },
        aim: { atMost: 0.5 },
      },
      ...lighter.map((peer) => against(peer, 'Heap for an idle row', bytes, 'idle')),
      against('tanstack-db', 'Heap for a row once read', bytes, 'read'),
    ],
  };
};
