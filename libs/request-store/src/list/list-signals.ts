import { signal } from '@angular/core';
import type { Activity } from '../calls/activity';
import { IDLE, type Phase, type Status } from '../rows/status';
import { sameFields } from '../rows/values';
import type { Entry, Target } from './list-cache';

/** A prefetch that a load has come to share is a load to the screen. */
const named = (operation?: string): string | undefined =>
  operation === 'prefetch' ? 'load' : operation;

/** The list's signals. */
export class ListSignals {
  readonly status = signal<Status>(IDLE, { equal: sameFields });
  readonly query = signal<unknown>(undefined);
  readonly page = signal(1);
  readonly hasMore = signal(false);
  #stopTimer: (() => void) | undefined;
  #isSlow = false;
  readonly #activity: Pick<Activity, 'timer'>;
  readonly #slowAfter: number;

  constructor(activity: Pick<Activity, 'timer'>, slowAfter: number) {
    this.#activity = activity;
    this.#slowAfter = slowAfter;
  }

  aim({ query, page }: Target): void {
    this.query.set(query);
    this.page.set(page);
  }

  /** `isWaiting`: a load has been accepted, and has no outcome yet. */
  update(entry: Entry | undefined, shown: Entry | undefined, isWaiting: boolean): void {
    const [activity, slowAfter] = [this.#activity, this.#slowAfter];
    const { flight, last } = entry ?? {};
    const isLoading = !!flight || isWaiting;
    if (isLoading) {
      this.#stopTimer ??= activity.timer(slowAfter, () => {
        this.#isSlow = true;
        this.status.update((status) => ({ ...status, isSlow: true }));
      });
    } else {
      this.#stopTimer?.();
      this.#stopTimer = undefined;
      this.#isSlow = false;
    }
    const failure = last?.outcome.kind === 'failed' ? last.outcome : undefined;
    const phase: Phase = flight
      ? flight.isRetrying
        ? 'retrying'
        : 'running'
      : isWaiting
        ? 'queued'
        : failure
          ? 'failed'
          : last
            ? 'succeeded'
            : 'idle';

    const operation = flight?.operation ?? (isWaiting ? 'load' : last?.operation);
    this.hasMore.set(entry?.end?.next !== undefined);
    this.status.set({
      ...IDLE,
      phase,
      isLoading,
      isLoaded: phase === 'succeeded',
      hasError: !!failure,
      error: failure?.error,
      operation: named(operation),
      failedOperation: failure && named(last?.operation),
      isSlow: this.#isSlow,
      isStale: !!entry && entry.staleAt > entry.since,
      hasAnswer: !!entry && entry === shown,
    });
  }
}
