import fc from 'fast-check';
import { type Schedule, steps } from '../family';

export type Write = 'create' | 'update' | 'delete';
export type Fields = Record<string, string | number>;

/** What a server answers a write with, once it has saved it. */
const ANSWERS = ['entity', 'part', 'acknowledgement', 'nothing'] as const;
export type AnswerKind = (typeof ANSWERS)[number];

/** The habits of one schedule's server, and what the app says about them. */
export interface Setup {
  readonly answers: readonly AnswerKind[];
  readonly listsSummaries: boolean;
  readonly omitsEmpty: boolean;
  /** It answers some writes with 202, and applies them later or never. */
  readonly accepts: boolean;
  /** How many milliseconds its reads may be behind. The app gives the same as `readLag`. */
  readonly lag: number | undefined;
  /** Pages go by offset. */
  readonly pageSize: number | undefined;
  readonly method: 'PATCH' | 'PUT';
  /** The app sets `partial` wherever one value of it is true of all the answers. */
  readonly declares: boolean;
  readonly hasVersion: boolean;
  /** The store can read a row by id. */
  readonly hasRead: boolean;
  /** How many rows the steps aim at. With few, more of them collide. */
  readonly spread: number;
}

const WEIGHTS = {
  network: 40,
  update: 14,
  create: 3,
  delete: 3,
  refresh: 4,
  reload: 6,
  loadMore: 3,
  remote: 2,
  wait: 9,
};

export type Move = keyof typeof WEIGHTS;

export const schedules: fc.Arbitrary<Schedule<Setup, Move>> = fc.noBias(
  fc.record({
    steps: steps(WEIGHTS, 60),
    setup: fc.record<Setup>({
      answers: fc.subarray([...ANSWERS], { minLength: 1 }),
      listsSummaries: fc.boolean(),
      omitsEmpty: fc.boolean(),
      accepts: fc.constantFrom(false, false, true),
      lag: fc.constantFrom(undefined, undefined, 300),
      pageSize: fc.constantFrom(undefined, undefined, 2),
      method: fc.constantFrom('PATCH', 'PATCH', 'PUT'),
      declares: fc.constantFrom(false, false, true),
      hasVersion: fc.boolean(),
      hasRead: fc.constantFrom(true, true, true, false),
      spread: fc.constantFrom(1, 2, 8),
    }),
  }),
);
