import {
  assertInInjectionContext,
  DestroyRef,
  effect,
  inject,
  InjectionToken,
  NgZone,
  PendingTasks,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import {
  poll,
  type PollOptions,
  type StreamState,
  ɵcheckOptions as checkOptions,
  ɵfirstAnswer as firstAnswer,
} from 'request-store/rx';
import { Observable, Subject } from 'rxjs';
import { injectOffline } from './inject-offline';
import { injectIsServer, pageSignal } from './page-signal';

declare const ngDevMode: unknown;

export interface InjectPollOptions<T> extends Omit<PollOptions<T>, 'interval'> {
  /** Milliseconds. A signal or a function of signals can change them, or rest the poll with `null`. */
  readonly interval: number | (() => number | null);
}

export interface PollRef<T> {
  /** The state of the newest request. `result` is the last answer. */
  readonly state: Signal<StreamState<T | undefined>>;
  /** Ends the poll for good, and unsubscribes from a request in flight. */
  readonly stop: () => void;
}

const HIDDEN = new InjectionToken('hidden', {
  providedIn: 'root',
  factory: () =>
    pageSignal(['visibilitychange'], ({ document }) => document.visibilityState === 'hidden'),
});

/**
 * Polls for as long as the caller lives. It rests while the tab is hidden or offline, and does
 * nothing on the server. It starts as an effect does, so `request` and `interval` may read inputs.
 *
 * @example
 * injectPoll(() => store.reload(), { interval: 5000 });
 */
export function injectPoll<T>(
  request: () => Observable<T> | PromiseLike<T>,
  options: InjectPollOptions<NoInfer<T>>,
): PollRef<T> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    assertInInjectionContext(injectPoll);
    checkOptions('injectPoll', { request }, (rules) => ({ request: rules.function }), ['request']);
    checkOptions('injectPoll', options, (rules) => rules.poll(rules.function), ['interval']);
  }
  const state = signal<StreamState<T | undefined>>(idle(undefined));
  if (injectIsServer()) return { state: state.asReadonly(), stop: () => undefined };

  const zone = inject(NgZone);
  const isHidden = inject(HIDDEN);
  const isOffline = injectOffline();
  const { interval } = options;
  const interval$ = new Subject<number | null>();
  const answer$ = asTask(firstAnswer('injectPoll', request), zone, inject(PendingTasks));

  const follower = effect(() => {
    const isResting = isHidden() || isOffline();
    const period = isResting ? null : typeof interval === 'number' ? interval : interval();
    untracked(() => zone.runOutsideAngular(() => interval$.next(period)));
  });
  const polling = zone.runOutsideAngular(() =>
    poll(() => answer$, { ...options, interval: interval$ }).subscribe(state.set),
  );
  polling.add(() => follower.destroy());

  const stop = (): void =>
    untracked(() => {
      polling.unsubscribe();
      if (state().isLoading) state.set(idle(state().result));
    });
  inject(DestroyRef).onDestroy(stop);
  return { state: state.asReadonly(), stop };
}

function idle<T>(result: T): StreamState<T> {
  return { isLoading: false, isLoaded: false, hasError: false, error: undefined, result };
}

/** Runs a request as Angular's work, and hands its answer out of the zone, where the next timer is set. */
function asTask<T>(answer$: Observable<T>, zone: NgZone, tasks: PendingTasks): Observable<T> {
  return new Observable((out) => {
    out.add(tasks.add());
    return zone.run(() =>
      answer$.subscribe({
        next: (value) => zone.runOutsideAngular(() => out.next(value)),
        error: (error: unknown) => zone.runOutsideAngular(() => out.error(error)),
        complete: () => zone.runOutsideAngular(() => out.complete()),
      }),
    );
  });
}
