import { exact, median, table } from '../figures';
import { subjectNames } from '../subjects/names';
import type { Measure } from './measure';

export const readers: Measure = async ({ run, subjects }) => {
  const settings = subjects.map((subject) => ({ subject, rows: 10_000 }));
  const results = await run('readers', settings, { warmUp: 0, rounds: 1 });
  return {
    table: table(
      ['One update among 10,000 readers', 'Woken', 'Drawn again'],
      subjects.map((subject) => [
        subjectNames[subject],
        ...['woken', 'drawn'].map((field) => exact(median(results(field, { subject })))),
      ]),
    ),
    figures: [
      {
        name: 'Row readers woken by one update',
        value: median(results('woken', { subject: 'store' })),
        format: exact,
        must: { atMost: 1 },
        limit: { atMost: 1 },
      },
    ],
  };
};
