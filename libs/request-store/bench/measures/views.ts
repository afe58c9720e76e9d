import { exact, median, spread, table } from '../figures';
import { sampled, times } from '../results';
import type { Measure } from './measure';

const plan = { warmUp: 1, rounds: 31 };
/** Two processes of one setting can differ by a quarter, so close ratios pool the samples of several. */
const copies = [1, 2, 3, 4, 5];
const opened = [
  { lists: 1, created: 'none' },
  { lists: 20, created: 'none' },
  { lists: 1, created: 'own' },
  { lists: 1, created: 'temporary' },
] as const;
const subject = 'store' as const;

export const views: Measure = async ({ run, subjects }) => {
  const rivals = subjects.filter((key) => key === subject || key === 'tanstack-db');
  const moves = await run(
    'viewMove',
    rivals.map((key) => ({ subject: key, rows: 10_000 })),
    plan,
  );
  const stays = await run(
    'viewStill',
    [1000, 100_000].map((rows) => ({ subject, rows })),
    plan,
  );
  const open = await run(
    'openLists',
    opened.flatMap((setting) =>
      copies.map((copy) => ({ subject, rows: 10_000, ...setting, copy })),
    ),
    plan,
  );

  const move = moves('microseconds', { subject });
  const peerMove = moves('microseconds', { subject: 'tanstack-db' });
  const [short, long] = [1000, 100_000].map((rows) => stays('microseconds', { rows }));
  const [one, twenty, afterOwnIds, afterDrafts] = opened.map((setting) =>
    copies.flatMap((copy) => open('microseconds', { ...setting, copy })),
  );
  return {
    table: table(
      ['Edit', 'µs'],
      [
        ['Moves a row in a view', spread(move)],
        ['Moves a row in a TanStack DB live query', spread(peerMove)],
        ['Moves nothing, 1,000 rows', spread(short)],
        ['Moves nothing, 100,000 rows', spread(long)],
        ['With one list open', spread(one)],
        ['With 20 lists open', spread(twenty)],
        ['With one list open, after creates with own ids', spread(afterOwnIds)],
        ['With one list open, after drafts', spread(afterDrafts)],
      ],
    ),
    figures: [
      sampled('View, an edit that moves a row, µs', move, spread),
      {
        name: 'View, an edit that moves a row: speed against TanStack DB',
        value: median(peerMove) / median(move),
        format: times,
        must: { atLeast: 20 },
        aim: { atLeast: 100 },
      },
      {
        name: 'View, edits that move nothing: readers woken',
        value: Math.max(...[1000, 100_000].flatMap((rows) => stays('wakes', { rows }))),
        format: exact,
        must: { atMost: 0 },
        limit: { atMost: 0 },
      },
      {
        name: 'View, an edit that moves nothing: time at 100,000 rows against 1,000',
        value: median(long) / median(short),
        format: times,
        must: { atMost: 2 },
      },
      {
        name: 'Update with 20 lists open: time against one',
        value: median(twenty) / median(one),
        format: times,
        must: { atMost: 2 },
        aim: { atMost: 1.2 },
      },
      {
        name: 'Update after saved drafts: time against no temporary id',
        value: median(afterDrafts) / median(afterOwnIds),
        format: times,
      },
    ],
  };
};
