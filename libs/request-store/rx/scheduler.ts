import type { Observable } from 'rxjs';

declare const ngDevMode: unknown;

export interface SchedulerOptions {
  /** The most tasks that run at once. */
  readonly concurrency?: number;
  /** At most `limit` starts in any `per` milliseconds. */
  readonly rate?: { readonly limit: number; readonly per: number };
  /** The least milliseconds between two starts. */
  readonly gap?: number;
  /** The most tasks that wait. With 0, a task starts at once or not at all. */
  readonly maxQueue?: number;
  /** Who gives way in a full queue: the new task (the default), or one that waits. */
  readonly overflow?: 'reject' | 'dropOldest' | 'dropNewest';
}

export interface SchedulerState {
  readonly running: number;
  readonly waiting: number;
  readonly isPaused: boolean;
  /** About how many milliseconds a task added now would wait, pauses aside. */
  readonly wait: number;
}

export interface Scheduler {
  /**
   * Queues a task on subscription. It holds its slot until it ends or is unsubscribed.
   * Higher priorities go first; the default is 0.
   */
  run<T>(
    task: () => Observable<T> | PromiseLike<T>,
    options?: { readonly priority?: number },
  ): Observable<T>;
  /** Starts nothing until `resume`. What is running goes on. */
  pause(): void;
  resume(): void;
  /** Starts nothing for so many milliseconds. */
  holdFor(milliseconds: number): void;
  /** Fails every waiting task with a `QueueError`. */
  clear(): void;
  state(): SchedulerState;
  /** The state on subscription, and after each change. */
  readonly state$: Observable<SchedulerState>;
}

/** A task never started, because the queue had no room for it or was cleared. */
export class QueueError extends Error {
  override readonly name = 'QueueError';

  /** `wait` is about how many milliseconds a task would have had to wait at that moment. */
  constructor(
    readonly reason: 'full' | 'dropped' | 'cleared',
    readonly wait: number,
  ) {
    const advice =
      typeof ngDevMode === 'undefined' || ngDevMode ? ' Try later, or raise "maxQueue".' : '';
    const problem =
      reason === 'cleared'
        ? 'The queue was cleared before this task started.'
        : `The queue is full, so this task was ${reason === 'full' ? 'refused' : 'dropped'}.${advice}`;
    super(`${problem} (request-store)`);
  }
}
