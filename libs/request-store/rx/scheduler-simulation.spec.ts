import fc from 'fast-check';
import { env } from 'node:process';
import { EMPTY, Observable, type Subscriber, Subscription } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { createScheduler, QueueError, type SchedulerState } from './index';
import { type Limits, SchedulerModel, type TaskKind } from './scheduler-model.fixture';

function setting(name: string, fallback: number, least: number) {
  const value = Number(env[name] || fallback);
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new Error(`${name} is "${env[name]}". Set it to a whole number of ${least} or more.`);
}

const parameters = {
  numRuns: setting('SIMULATION_RUNS', 1000, 1),
  seed: setting('SIMULATION_SEED', 1, -(2 ** 31)),
};

/** No rate, gap or hold is longer than this. */
const LONGEST_WAIT = 20;
const between = (min: number, max: number) => fc.integer({ min, max });
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 3 });

const limits: fc.Arbitrary<Limits> = fc
  .record({
    concurrency: maybe(between(1, 4)),
    rate: maybe(fc.record({ limit: between(1, 4), per: between(1, LONGEST_WAIT) })),
    gap: maybe(between(0, 6)),
    maxQueue: maybe(between(0, 6)),
    overflow: maybe(fc.constantFrom('reject', 'dropOldest', 'dropNewest')),
  })
  .filter(({ overflow, maxQueue }) => !overflow?.startsWith('drop') || !!maxQueue);

type Step =
  | { do: 'add'; priority: number; kind: TaskKind }
  | { do: 'end'; pick: number; word: 'done' | 'failed' }
  | { do: 'cancel'; picks: number[] }
  | { do: 'hold' | 'pass' | 'setClockBack'; time: number }
  | { do: 'pause' | 'resume' | 'clear' };

const weighted = (weight: number, arbitrary: fc.Arbitrary<Step>) => ({ weight, arbitrary });
const time = between(0, LONGEST_WAIT);
const step = fc.oneof(
  weighted(
    12,
    fc.record({
      do: fc.constant('add'),
      priority: between(-1, 2),
      kind: fc.constantFrom('open', 'open', 'open', 'instant', 'throwing'),
    }),
  ),
  weighted(
    4,
    fc.record({ do: fc.constant('end'), pick: fc.nat(9), word: fc.constantFrom('done', 'failed') }),
  ),
  weighted(
    2,
    fc.record({ do: fc.constant('cancel'), picks: fc.array(fc.nat(9), { maxLength: 3 }) }),
  ),
  weighted(5, fc.record({ do: fc.constant('pass'), time })),
  weighted(2, fc.record({ do: fc.constantFrom('hold', 'setClockBack'), time })),
  weighted(3, fc.record({ do: fc.constantFrom('pause', 'resume', 'resume', 'clear') })),
);
const listOf = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 50, size: 'max' });
const picked = (ids: number[], picks: number[]) =>
  ids.length ? picks.map((pick) => ids[pick % ids.length]) : [];

/** `expect` is too slow to call after every step of every run. */
function same(actual: unknown, expected: unknown) {
  if (JSON.stringify(actual) !== JSON.stringify(expected)) expect(actual).toEqual(expected);
}

/** Drives a real scheduler, and records what its tasks and callers see. */
function drive(options: Limits, callBack: () => void = () => undefined) {
  vi.clearAllTimers();
  vi.setSystemTime(1_000_000);
  const scheduler = createScheduler(options);
  let origin = Date.now();
  const now = () => Date.now() - origin;
  const open = new Map<number, Subscriber<never>>();
  const callers: Subscription[] = [];
  const cancelled = new Set<number>();
  const starts: { id: number; at: number }[] = [];
  const heard: string[][] = [];
  const seen = { peak: 0, state: undefined as SchedulerState | undefined };
  scheduler.state$.subscribe((state) => (seen.state = state));
  const unsettled = () =>
    heard.flatMap((words, id) => (words.length || cancelled.has(id) ? [] : [id]));

  function add(priority: number, kind: TaskKind) {
    const id = heard.push([]) - 1;
    const hear = (word: string) => (heard[id].push(word), callBack());
    const task = () => {
      starts.push({ id, at: now() });
      seen.peak = Math.max(seen.peak, open.size + 1);
      callBack();
      if (kind === 'throwing') throw new Error('thrown');
      if (kind === 'instant') return EMPTY;
      return new Observable<never>((out) => (open.set(id, out), () => open.delete(id)));
    };
    const caller = (callers[id] = new Subscription());
    caller.add(
      scheduler.run(task, { priority }).subscribe({
        complete: () => hear('done'),
        error: (error) => hear(error instanceof QueueError ? error.reason : 'failed'),
      }),
    );
  }

  function take(next: Step) {
    switch (next.do) {
      case 'add':
        return add(next.priority, next.kind);
      case 'end':
        return picked([...open.keys()], [next.pick]).forEach((id) =>
          next.word === 'done'
            ? open.get(id)?.complete()
            : open.get(id)?.error(new Error('failed')),
        );
      case 'cancel':
        return picked(unsettled(), next.picks).forEach((id) => {
          cancelled.add(id);
          callers[id].unsubscribe();
        });
      case 'pass':
        return void vi.advanceTimersByTime(next.time);
      case 'hold':
        return scheduler.holdFor(next.time);
      case 'setClockBack':
        // Read on both sides of the jump: time that passes unseen around one cannot be known.
        scheduler.state();
        vi.setSystemTime(Date.now() - next.time);
        origin -= next.time;
        return void scheduler.state();
      default:
        return scheduler[next.do]();
    }
  }

  /** Lifts the pause and ends whatever runs, for as long as the slowest queue could need. */
  function* windDown(): Generator<Step> {
    yield { do: 'resume' };
    for (let left = unsettled().length; left > 0 && unsettled().length; left--) {
      if (!open.size) yield { do: 'pass', time: LONGEST_WAIT };
      yield { do: 'end', pick: 0, word: 'done' };
    }
  }

  function checkRest() {
    const { running, waiting } = scheduler.state();
    same(
      { running, waiting, open: open.size, untold: unsettled(), timers: vi.getTimerCount() },
      { running: 0, waiting: 0, open: 0, untold: [], timers: 0 },
    );
  }

  return { scheduler, open, starts, heard, seen, unsettled, take, windDown, checkRest };
}

function follow(model: SchedulerModel, next: Step) {
  const running = model.running.map(({ id }) => id);
  const unsettled = [...running, ...model.waiting.map(({ id }) => id)].sort((a, b) => a - b);
  if (next.do === 'add') model.add(next.priority, next.kind);
  if (next.do === 'end') picked(running, [next.pick]).forEach((id) => model.end(id, next.word));
  if (next.do === 'cancel') model.cancel(picked(unsettled, next.picks));
  if (next.do === 'pass') model.pass(next.time);
  if (next.do === 'hold') model.hold(next.time);
  if (next.do === 'pause' || next.do === 'resume') model.setPaused(next.do === 'pause');
  if (next.do === 'clear') model.clear();
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe(
  'createScheduler, on random schedules',
  { timeout: 60_000 + parameters.numRuns * 50 },
  () => {
    it('starts the same tasks at the same times as a plain model, and tells callers the same', async () => {
      const property = fc.asyncProperty(limits, listOf(step), async (options, steps) => {
        const real = drive(options);
        const model = new SchedulerModel(options);
        for (const part of [steps, real.windDown()]) {
          for (const next of part) {
            real.take(next);
            follow(model, next);
            await Promise.resolve();
            const counts = [model.running.length, model.waiting.length, model.isPaused];
            for (const state of [real.scheduler.state(), real.seen.state]) {
              same([state?.running, state?.waiting, state?.isPaused], counts);
            }
            same(real.starts, model.starts);
            same(real.heard, model.heard);
            same(
              [...real.open.keys()],
              model.running.map(({ id }) => id),
            );
            if (!model.waiting.length) same({ timers: vi.getTimerCount() }, { timers: 0 });
          }
        }
        real.checkRest();
      });
      await fc.assert(property, parameters);
    });

    it('keeps its limits and loses no slot or caller when tasks and callers call back in', async () => {
      const reactions = listOf(maybe(step.filter((next) => next.do !== 'pass')));
      const property = fc.asyncProperty(
        limits,
        listOf(step),
        reactions,
        async (options, steps, all) => {
          const { concurrency = Infinity, gap = 0, rate } = options;
          const room = options.maxQueue ?? (options.overflow ? 0 : Infinity);
          const left = [...all];
          const real = drive(options, () => {
            const reaction = left.shift();
            if (reaction) real.take(reaction);
          });
          for (const part of [steps, real.windDown()]) {
            for (const next of part) {
              real.take(next);
              await Promise.resolve();
              const { running, waiting } = real.scheduler.state();
              same([running, running + waiting], [real.open.size, real.unsettled().length]);
              same([real.seen.state?.running, real.seen.state?.waiting], [running, waiting]);
              if (waiting > room) expect.fail(`${waiting} wait, with room for ${room}`);
            }
            left.length = 0;
          }
          real.checkRest();
          const { starts, heard, seen } = real;
          const tooSoon = (back: number, least: number) =>
            starts.filter(({ at }, index) => index >= back && at - starts[index - back].at < least);
          expect(seen.peak).toBeLessThanOrEqual(concurrency);
          same(tooSoon(1, gap), []);
          if (rate) same(tooSoon(rate.limit, rate.per), []);
          same(new Set(starts.map(({ id }) => id)).size, starts.length);
          same(
            heard.filter((words) => words.length > 1),
            [],
          );
        },
      );
      await fc.assert(property, parameters);
    });
  },
);
