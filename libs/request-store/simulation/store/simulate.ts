import fc from 'fast-check';
import { runSchedule, type Tally } from './run';
import { schedules } from './schedule';

export interface Result {
  readonly tally: Tally;
  /** How to repeat the failure, and the steps of the shortest schedule that shows it. */
  readonly failure: string | undefined;
}

/** Runs `count` random schedules. `path` goes straight to a failure that an earlier run printed. */
export async function simulate(count: number, seed: number, path?: string): Promise<Result> {
  const tally: Tally = {};
  const property = fc.asyncProperty(schedules, async (schedule) => {
    // A schedule never leaves the microtask queue, and a test runner needs its turns too.
    await new Promise((resolve) => setImmediate(resolve));
    await runSchedule(schedule, tally);
  });
  const result = await fc.check(property, { numRuns: count, seed, path });
  if (!result.failed) return { tally, failure: undefined };
  const failure = [
    `Schedule ${result.numRuns} of seed ${seed} failed. To see it again:`,
    `npm run simulate -- --seed=${seed} --path=${result.counterexamplePath}`,
    (result.errorInstance as Error).message,
  ].join('\n');
  return { tally, failure };
}
