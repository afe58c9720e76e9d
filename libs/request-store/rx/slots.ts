import { defer, Observable, type Subscriber, type Subscription } from 'rxjs';
import { checkOptions } from './check-options';
import { LONGEST_TIMER } from './milliseconds';
import { Pace } from './pace';
import { type Place, PriorityQueue } from './priority-queue';
import {
  QueueError,
  type Scheduler,
  type SchedulerOptions,
  type SchedulerState,
} from './scheduler';

declare const ngDevMode: unknown;

interface Job {
  readonly task: () => Observable<unknown> | PromiseLike<unknown>;
  readonly out: Subscriber<unknown>;
  place?: Place<Job>;
  startedAt?: number;
  running?: Subscription;
  /** True while the task passes on a value or its end. */
  isSpeaking?: boolean;
}

function start(job: Job): void {
  const { out } = job;
  const speak = (tell: () => void): void => {
    job.isSpeaking = true;
    tell();
    job.isSpeaking = false;
  };
  job.running = defer(job.task).subscribe({
    next: (value) => speak(() => out.next(value)),
    error: (error: unknown) => speak(() => out.error(error)),
    complete: () => speak(() => out.complete()),
  });
  if (out.closed) job.running.unsubscribe();
}

function checkLimits(options: SchedulerOptions): void {
  checkOptions('createScheduler', options, (rules) => rules.scheduler('createScheduler'));
  const { overflow, maxQueue } = options;
  if (overflow && overflow !== 'reject' && !maxQueue) {
    throw new TypeError(
      `createScheduler: overflow "${overflow}" needs a queue to drop from. Set "maxQueue" to 1 or more. (request-store)`,
    );
  }
}

/** The part of a scheduler that a store needs. Its methods trust their arguments. */
export function createSlots(
  options: SchedulerOptions = {},
  onChange?: () => void,
): Omit<Scheduler, 'state$'> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkLimits(options);
  const { concurrency = Infinity, rate, gap = 0, overflow } = options;
  // Asking for an overflow rule with no bound means that nothing should wait.
  const { maxQueue = overflow === 'reject' ? 0 : Infinity } = options;
  const queue = new PriorityQueue<Job>();
  const pace = new Pace(rate, gap);
  let running = 0;
  let isPaused = false;
  let isDraining = false;
  let meanDuration = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const state = (): SchedulerState => {
    const waiting = queue.size;
    const rounds = Math.floor((running + waiting) / concurrency);
    const wait = Math.ceil(Math.max(pace.wait(pace.now(), waiting), rounds * meanDuration));
    return { running, waiting, isPaused, wait };
  };

  const leaveQueue = (job: Job): void => {
    if (job.place) queue.remove(job.place);
    job.place = undefined;
  };

  const refuse = (job: Job, reason: QueueError['reason']): void => {
    leaveQueue(job);
    job.out.error(new QueueError(reason, state().wait));
  };

  const startWhatMay = (): void => {
    for (let job; !isPaused && running < concurrency && (job = queue.next?.item);) {
      const now = pace.now();
      const wait = pace.wait(now, 0);
      if (wait) {
        // Waits only grow, so a timer that is already set is never late.
        timer ??= setTimeout(() => ((timer = undefined), drain()), Math.min(wait, LONGEST_TIMER));
        return;
      }
      leaveQueue(job);
      running++;
      pace.start((job.startedAt = now));
      start(job);
    }
  };

  const victim = (newcomer: Job | undefined): Job | undefined => {
    const { first, last } = queue.lowest ?? {};
    if (overflow === 'dropOldest') return first?.item;
    if (overflow !== 'dropNewest') return newcomer?.place ? newcomer : last?.item;
    return last?.item === newcomer ? (last?.ahead ?? last)?.item : last?.item;
  };

  // Tasks and listeners may call back in. The loop that is running then sees what they changed.
  const drain = (newcomer?: Job): void => {
    if (isDraining) return;
    isDraining = true;
    for (startWhatMay(); queue.size > maxQueue; startWhatMay()) {
      const job = victim(newcomer) as Job;
      refuse(job, job === newcomer || !overflow || overflow === 'reject' ? 'full' : 'dropped');
    }
    isDraining = false;
    report();
  };

  const report = (): void => {
    if (!queue.size && timer !== undefined) {
      clearTimeout(timer);
      timer = undefined;
    }
    onChange?.();
  };

  const release = (job: Job): void => {
    leaveQueue(job);
    job.running?.unsubscribe();
    if (job.startedAt !== undefined) {
      running--;
      const duration = pace.now() - job.startedAt;
      meanDuration += (duration - meanDuration) * (meanDuration ? 0.2 : 1);
    }
    if (job.isSpeaking) return drain();
    // A cancel seldom comes alone: filling the slot now would start each task about to be cancelled.
    if (job.startedAt !== undefined && queue.size) queueMicrotask(() => drain());
    if (!isDraining) report();
  };

  return {
    run: <T>(task: Job['task'], config?: { readonly priority?: number }) =>
      new Observable<T>((out) => {
        const job: Job = { task, out: out as Subscriber<unknown> };
        job.place = queue.add(job, config?.priority ?? 0);
        out.add(() => release(job));
        drain(job);
      }),
    pause: () => ((isPaused = true), drain()),
    resume: () => ((isPaused = false), drain()),
    holdFor: (milliseconds) => {
      pace.holdFor(milliseconds);
      drain();
    },
    clear: () => {
      // Emptied first, so that a task which a caller adds on hearing of it is not cleared too.
      const jobs: Job[] = [];
      for (let job; (job = queue.next?.item); leaveQueue(job)) jobs.push(job);
      for (const job of jobs) refuse(job, 'cleared');
    },
    state,
  };
}
