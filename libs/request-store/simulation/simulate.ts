import fc from 'fast-check';
import { Run as AppRun } from './app/run';
import { schedules as appSchedules } from './app/schedule';
import { family, type Tally } from './family';
import { Run as HabitsRun } from './habits/run';
import { schedules as habitsSchedules } from './habits/schedule';
import { Run as OutboxRun } from './outbox/run';
import { schedules as outboxSchedules } from './outbox/schedule';
import { Run as StoreRun } from './store/run';
import { schedules as storeSchedules } from './store/schedule';
import { Run as TypingRun } from './typing/run';
import { schedules as typingSchedules } from './typing/schedule';

export const FAMILIES = {
  store: family(storeSchedules, StoreRun),
  app: family(appSchedules, AppRun),
  habits: family(habitsSchedules, HabitsRun),
  outbox: family(outboxSchedules, OutboxRun),
  typing: family(typingSchedules, TypingRun),
};

export type FamilyName = keyof typeof FAMILIES;

export interface Options {
  /** Goes straight to a failure that an earlier run printed. */
  readonly path?: string;
  readonly shrinks?: boolean;
}

export interface Result {
  readonly tally: Tally;
  /** How many schedules ran, up to the first that failed. */
  readonly runs: number;
  /** How to repeat the failure, and the steps of the shortest schedule that shows it. */
  readonly failure: string | undefined;
}

/** Runs `count` random schedules of one family. */
export async function simulate(
  name: FamilyName,
  count: number,
  seed: number,
  { path, shrinks = true }: Options = {},
): Promise<Result> {
  const tally: Tally = {};
  const result = await fc.check(FAMILIES[name](tally), {
    numRuns: count,
    seed,
    path,
    endOnFailure: !shrinks,
  });
  const runs = result.numRuns;
  if (!result.failed) return { tally, runs, failure: undefined };
  const failure = [
    `Schedule ${runs} of seed ${seed} failed. To see it again:`,
    `npm run simulate -- --family=${name} --seed=${seed} --path=${result.counterexamplePath}`,
    (result.errorInstance as Error).message,
  ].join('\n');
  return { tally, runs, failure };
}
