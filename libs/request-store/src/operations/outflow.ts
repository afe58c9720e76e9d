import {
  computed,
  effect,
  type EffectRef,
  inject,
  InjectionToken,
  Injector,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { createScheduler, type Scheduler, type SchedulerOptions } from 'request-store/rx';
import type { Observable } from 'rxjs';
import type { Activity } from './activity';

const ROOT_INJECTOR = new InjectionToken('request-store root', { factory: () => inject(Injector) });

/** Lets a store's writes out at the scheduler's pace, and not while the store is paused. */
export class Outflow {
  readonly isPaused: Signal<boolean>;
  private readonly byHand = signal(false);
  private readonly scheduler: Scheduler;
  private readonly isLimited: boolean;
  private isStopped = false;
  /** While the queue drains, a new write must not overtake it. */
  private isResuming = false;

  constructor(
    private readonly activity: Activity,
    limits: SchedulerOptions | undefined,
    private readonly pauseWhen: (() => boolean) | undefined,
  ) {
    this.scheduler = createScheduler(limits);
    this.isLimited = !!limits;
    this.isPaused = computed(() => this.byHand() || !!pauseWhen?.());
    // Nobody is left to call `resume`.
    activity.destroyed$.subscribe(() => this.setPaused(false));
    if (!pauseWhen) return;
    // It outlives the store, so that writes accepted offline still go out on reconnect.
    const watcher: EffectRef = effect(
      () => {
        this.isPaused();
        untracked(() => this.sync());
      },
      { injector: inject(ROOT_INJECTOR) },
    );
    activity.finished$.subscribe(() => watcher.destroy());
  }

  setPaused(isPaused: boolean): void {
    this.byHand.set(isPaused && !this.activity.isDestroyed);
    this.sync();
  }

  run<T>(task: () => Observable<T>): Observable<T> {
    // The effect may not have run yet.
    if (this.pauseWhen) untracked(() => this.sync());
    const isFree = !this.isLimited && !this.isStopped && !this.isResuming;
    return isFree ? task() : this.scheduler.run(task);
  }

  private sync(): void {
    const isPaused = this.isPaused();
    if (isPaused === this.isStopped) return;
    this.activity.step(() => {
      this.activity.isPaused = this.isStopped = isPaused;
      if (isPaused) return this.scheduler.pause();
      this.isResuming = true;
      this.scheduler.resume();
      this.isResuming = false;
    });
  }
}
