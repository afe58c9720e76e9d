import fc from 'fast-check';
import { type Schedule, steps } from '../family';

const WEIGHTS = {
  type: 16,
  clear: 2,
  takeBack: 2,
  rearrange: 4,
  save: 12,
  discard: 1,
  close: 3,
  open: 4,
  advance: 12,
  flush: 4,
  refuse: 5,
  outage: 1,
  loseAnswer: 1,
  theirEdit: 7,
  reload: 2,
  push: 3,
  settle: 3,
};

export type Move = keyof typeof WEIGHTS;

export interface Setup {
  /** The last one leaves its `FormArray` of tags to an effect, which adds blank controls. */
  readonly form: 'reactive' | 'signal' | 'reactive with an effect';
  /** What the store takes for a row's id. The user can edit a slug. */
  readonly key: 'id' | 'slug';
  readonly isDeep: boolean;
  readonly strategy: 'latest' | 'concat';
  readonly onError: 'rollback' | 'keep';
  readonly hasEmptyAnswers: boolean;
  /** Whether the form starts with no row, and creates one. */
  readonly isNew: boolean;
  /** Whether it ends with an app that changes an entity in place. */
  readonly mutates: boolean;
}

export const schedules: fc.Arbitrary<Schedule<Setup, Move>> = fc.noBias(
  fc.record({
    steps: steps(WEIGHTS, 36),
    setup: fc.record<Setup>({
      form: fc.constantFrom('reactive', 'signal', 'reactive with an effect'),
      key: fc.constantFrom('id', 'id', 'id', 'slug'),
      isDeep: fc.boolean(),
      strategy: fc.constantFrom('latest', 'concat'),
      onError: fc.constantFrom('rollback', 'keep'),
      hasEmptyAnswers: fc.constantFrom(false, false, true),
      isNew: fc.constantFrom(false, false, false, true),
      mutates: fc.nat(19).map((draw) => draw === 19),
    }),
  }),
);
