import fc from 'fast-check';
import { type Schedule, steps } from '../family';

const WEIGHTS = {
  serve: 10,
  answer: 22,
  refuse: 4,
  move: 8,
  rank: 5,
  addCard: 5,
  addColumn: 4,
  delete: 2,
  retry: 4,
  reload: 3,
  reopen: 2,
  floor: 2,
  switchUser: 2,
  effects: 8,
};

export type Move = keyof typeof WEIGHTS;

export interface Setup {
  readonly strategy: 'latest' | 'concat';
  readonly onError: 'rollback' | 'keep';
  readonly hasEmptyAnswers: boolean;
}

export const schedules: fc.Arbitrary<Schedule<Setup, Move>> = fc.noBias(
  fc.record({
    steps: steps(WEIGHTS, 60),
    setup: fc.record<Setup>({
      strategy: fc.constantFrom('latest', 'concat'),
      onError: fc.constantFrom('rollback', 'keep'),
      hasEmptyAnswers: fc.boolean(),
    }),
  }),
);
