import fc from 'fast-check';
import { steps } from '../family';

export const OWNERS = ['ann', 'bob'] as const;
export type Owner = (typeof OWNERS)[number];

export const FIELDS = ['a', 'b'] as const;
export type Field = (typeof FIELDS)[number];

/** Every typed value is unique, so it tells which write set it. `tag` names a row under any id. */
export interface Item extends Record<Field, string> {
  id: string | number;
  tag: string;
  version?: number;
}

const WEIGHTS = {
  wait: 10,
  update: 9,
  // Several edits in one tab with no time between them, so that they merge.
  typing: 3,
  create: 4,
  delete: 1,
  retry: 4,
  dismiss: 1,
  cancel: 1,
  load: 2,
  theirEdit: 3,
  spoilRequest: 3,
  crash: 2,
  freeze: 2,
  breakStorage: 2,
  loseBroadcasts: 1,
  toggleNetwork: 2,
  changeOwner: 1,
};
export type Move = keyof typeof WEIGHTS;

export interface Setup {
  readonly tabs: number;
  /** How many rows each owner starts with. With none, every edit is of a created row. */
  readonly rows: number;
  /** Every other write is spoiled. */
  readonly isFlaky: boolean;
  readonly strategy: 'concat' | 'latest';
  readonly debounce: number | undefined;
  /** The seed of the delays of storage and network. */
  readonly delays: number;
}

export const schedules = fc.record({
  setup: fc.record<Setup>({
    tabs: fc.constantFrom(1, 2, 2, 3),
    rows: fc.nat(2),
    isFlaky: fc.boolean(),
    strategy: fc.constantFrom('concat', 'latest'),
    debounce: fc.constantFrom(undefined, undefined, 50),
    delays: fc.nat(9999),
  }),
  steps: steps(WEIGHTS, 50),
});
