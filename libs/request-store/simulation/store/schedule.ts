import fc from 'fast-check';
import { type Schedule, steps } from '../family';

export type Write = 'create' | 'update' | 'delete' | 'like' | 'stamp';
export type Fields = Record<string, string | number>;

const STRATEGIES = ['latest', 'concat', 'exhaust', 'switch', 'merge', 'toggle'] as const;

/** How the store and its server are set up for one schedule. */
export interface Setup {
  readonly hasVersion: boolean;
  readonly answers: 'entity' | 'empty' | 'mixed';
  readonly strategies: Record<Exclude<Write, 'create'>, (typeof STRATEGIES)[number]>;
  readonly retries: number;
  readonly timeout: number | undefined;
  readonly debounce: number | undefined;
  readonly concurrency: number | undefined;
  readonly onError: 'rollback' | 'keep';
  readonly isDeleteOptimistic: boolean;
  readonly polls: boolean;
  /** How many rows the steps aim at. With few, more of them collide. */
  readonly spread: number;
}

const WEIGHTS = {
  network: 42,
  update: 14,
  // Several edits of one row with no answer between them, so that they merge.
  typing: 3,
  like: 4,
  stamp: 3,
  create: 4,
  delete: 3,
  bulk: 3,
  stopBulk: 1,
  refresh: 3,
  load: 2,
  reload: 3,
  loadMore: 2,
  remote: 3,
  echo: 2,
  cancel: 2,
  retry: 5,
  dismiss: 1,
  pause: 2,
  wait: 7,
  destroy: 1,
};

export type Move = keyof typeof WEIGHTS;

const strategy = (usual: (typeof STRATEGIES)[number]): fc.Arbitrary<typeof usual> =>
  fc.constantFrom(usual, usual, ...STRATEGIES);

export const schedules: fc.Arbitrary<Schedule<Setup, Move>> = fc.noBias(
  fc.record({
    steps: steps(WEIGHTS, 70),
    setup: fc.record<Setup>({
      hasVersion: fc.boolean(),
      answers: fc.constantFrom('entity', 'empty', 'mixed'),
      strategies: fc.record({
        update: strategy('latest'),
        delete: strategy('exhaust'),
        like: strategy('concat'),
        stamp: strategy('concat'),
      }),
      retries: fc.constantFrom(0, 0, 1, 2),
      timeout: fc.constantFrom(undefined, undefined, 300),
      debounce: fc.constantFrom(undefined, undefined, 50),
      concurrency: fc.constantFrom(undefined, undefined, 1, 2),
      onError: fc.constantFrom('rollback', 'keep'),
      isDeleteOptimistic: fc.boolean(),
      polls: fc.constantFrom(false, false, true),
      spread: fc.constantFrom(1, 2, 8),
    }),
  }),
);
