import {
  computed,
  effect,
  inject,
  InjectionToken,
  Injector,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { type SchedulerOptions, ɵcreateSlots as createSlots } from 'request-store/rx';
import type { Observable } from 'rxjs';
import type { Activity } from './activity';

export const ROOT_INJECTOR = new InjectionToken('request-store root', {
  factory: () => inject(Injector),
});

/** Lets a store's writes out at the scheduler's pace, and not while the store is paused. */
export interface Traffic {
  readonly isPaused: Signal<boolean>;
  setPaused(isPaused: boolean): void;
  /** Adds a reason to pause. The caller calls `sync` when it changes. */
  pauseWhile(reason: () => boolean): void;
  sync(): void;
  run<T>(task: () => Observable<T>): Observable<T>;
}

export function createTraffic(
  activity: Activity,
  limits: SchedulerOptions | undefined,
  pauseWhen: (() => boolean) | undefined,
): Traffic {
  const scheduler = createSlots(limits);
  const byHand = signal(false);
  const reasons = signal(pauseWhen ? [pauseWhen] : []);
  const isPaused = computed(() => byHand() || reasons().some((reason) => reason()));
  /** While the queue drains, a new write must not overtake it. */
  let flow: 'open' | 'stopped' | 'draining' = 'open';

  const sync = (): void => {
    const stops = untracked(isPaused);
    if (stops === (flow === 'stopped')) return;
    activity.step(() => {
      activity.notePause(stops);
      flow = stops ? 'stopped' : 'draining';
      if (stops) return scheduler.pause();
      scheduler.resume();
      if (flow === 'draining') flow = 'open';
    });
  };

  const setPaused = (value: boolean): void => {
    byHand.set(value && !activity.isDestroyed);
    sync();
  };

  // Nobody is left to call `resume`. After the step, in which waiting reads are cancelled.
  activity.destroyed$.subscribe(() => activity.afterStep(() => setPaused(false)));
  if (pauseWhen) {
    // It outlives the store, so that writes accepted offline still go out on reconnect.
    const watcher = effect(() => (isPaused(), untracked(sync)), {
      injector: inject(ROOT_INJECTOR),
    });
    activity.finished$.subscribe(() => watcher.destroy());
  }

  return {
    isPaused,
    setPaused,
    sync,
    pauseWhile: (reason) => reasons.update((known) => [...known, reason]),
    run(task) {
      // The effect may not have run yet.
      if (pauseWhen) untracked(sync);
      return !limits && flow === 'open' ? task() : scheduler.run(task);
    },
  };
}
