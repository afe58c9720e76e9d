import { median, spread, table } from '../figures';
import { times } from '../results';
import type { Setting } from '../trials/trial';
import type { Measure } from './measure';

const plan = { warmUp: 2, rounds: 15, budget: 40 };
const subject = 'store' as const;

export const crowds: Measure = async ({ run }) => {
  const settings = (rows: number, counts: number[]): Setting[] =>
    counts.map((lists) => ({ subject, rows, lists }));
  const arrivals = await run('arrival', settings(2000, [10, 100]), plan);
  const openings = await run('opening', settings(20, [100, 1000]), plan);
  const cases = [
    ['A row arrives: time under 100 views against 10', arrivals, 'milliseconds', 10],
    ['Opening lists: time for 1,000 against 100', openings, 'milliseconds', 100],
    ['Closing lists: time for 1,000 against 100', openings, 'closing', 100],
  ] as const;
  const rows = cases.map(([name, results, key, lists]) => ({
    name,
    few: results(key, { lists }),
    many: results(key, { lists: lists * 10 }),
  }));
  return {
    table: table(
      ['Measure', 'Few, ms', 'Many, ms'],
      rows.map(({ name, few, many }) => [name, spread(few), spread(many)]),
    ),
    figures: rows.map(({ name, few, many }) => ({
      name,
      value: median(many) / median(few),
      format: times,
      must: { atMost: 15 },
    })),
  };
};
