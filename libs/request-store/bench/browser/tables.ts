import { range, table } from '../figures';
import { type Figure, sampled } from '../results';
import type { Layout } from './app/probe';
import type { Task } from './trace';

export const LAYOUTS: Record<Layout, string> = {
  plain: 'Plain rows',
  rows: '`content-visibility` on each row',
  groups: '`content-visibility` on groups of 100',
};

export interface Run {
  refreshed: number;
  tasks: Task[];
  seconds: number;
}

type Results = ReadonlyMap<Layout, readonly Run[]>;
type Column = (run: Run) => number;

const counts: Record<string, Column> = { 'Rows refreshed by one edit': (run) => run.refreshed };

const most =
  (part: keyof Task): Column =>
  ({ tasks }) =>
    tasks.reduce((max, task) => Math.max(max, task[part]), 0);

const sum =
  (part: keyof Task): Column =>
  ({ tasks }) =>
    tasks.reduce((total, task) => total + task[part], 0);

function parts(read: (part: keyof Task) => Column): Record<string, Column> {
  return {
    'Store and API': read('script'),
    'Change detection': read('changeDetection'),
    'Style, layout, paint': read('rendering'),
    'Garbage collection': read('garbage'),
  };
}

function tableOf(results: Results, title: string, columns: Record<string, Column>): string {
  return table(
    [title, ...Object.keys(columns)],
    [...results].map(([layout, runs]) => [
      LAYOUTS[layout],
      ...Object.values(columns).map((read) => range(runs.map(read))),
    ]),
  );
}

export function countsOf(results: Results): string {
  return tableOf(results, 'Page', counts);
}

export function timesOf(results: Results): string {
  const overall = tableOf(results, 'Page', {
    ...counts,
    'Bulk edit, s': (run) => run.seconds,
    'Longest task, ms': most('wall'),
    'Tasks over 50 ms': ({ tasks }) => tasks.filter(({ wall }) => wall > 50).length,
    'Longest by CPU time, ms': most('cpu'),
  });
  return `${overall}\n\n${tableOf(results, 'Most CPU time in one task, ms', parts(most))}`;
}

export function figuresOf(results: Results): Figure[] {
  return [...results].flatMap(([layout, runs]) => [
    {
      ...sampled(`${LAYOUTS[layout]}: longest task, ms`, runs.map(most('wall')), range),
      // The long tasks of plain rows are the browser's layout, which no store can shorten.
      must: layout === 'plain' ? undefined : { atMost: 50 },
    },
    sampled(
      `${LAYOUTS[layout]}: bulk edit, s`,
      runs.map((run) => run.seconds),
      range,
    ),
  ]);
}

export function totalsOf(results: Results): string {
  return tableOf(results, 'CPU time over the bulk edit, ms', parts(sum));
}
