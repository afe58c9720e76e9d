import fc from 'fast-check';
import { Clock } from './clock';
import { Dice } from './dice';

/** Counts what the schedules reached, by name. */
export type Tally = Record<string, number>;

/** A move, and a number from which it draws its row, fields and faults. */
type Step<Move> = readonly [move: Move, dice: number];

export interface Schedule<Setup, Move> {
  readonly setup: Setup;
  readonly steps: readonly Step<Move>[];
}

/** Plays one schedule on a new store, and throws at the first step that breaks a guarantee. */
interface Player<Move> {
  start(): Promise<void>;
  play(move: Move, dice: Dice): Promise<void>;
  finish(): Promise<void>;
}

/** A kind of schedule, with its checks. */
export type Family = (tally: Tally) => fc.IAsyncProperty<unknown>;

export function steps<Move extends string>(
  weights: Record<Move, number>,
  maxLength: number,
): fc.Arbitrary<Step<Move>[]> {
  const moves = (Object.keys(weights) as Move[]).flatMap((move) =>
    Array<Move>(weights[move]).fill(move),
  );
  return fc.array(fc.tuple(fc.constantFrom(...moves), fc.nat()), { maxLength, size: 'max' });
}

export function family<Setup, Move>(
  schedules: fc.Arbitrary<Schedule<Setup, Move>>,
  Run: new (setup: Setup, clock: Clock, log: string[], tally: Tally) => Player<Move>,
): Family {
  return (tally) =>
    fc.asyncProperty(schedules, async ({ setup, steps }) => {
      // A schedule never leaves the microtask queue, and a test runner needs its turns too.
      await new Promise((resolve) => setImmediate(resolve));
      const clock = new Clock();
      const log: string[] = [];
      const restore = clock.install();
      try {
        const run = new Run(setup, clock, log, tally);
        await run.start();
        for (const [move, dice] of steps) await run.play(move, new Dice(dice));
        await run.finish();
      } catch (error) {
        throw new Error([String(error), JSON.stringify(setup), ...log].join('\n'), {
          cause: error,
        });
      } finally {
        restore();
      }
    });
}
