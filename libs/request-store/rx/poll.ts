import { asyncScheduler, isObservable, Observable, of, type Subscription, tap, timer } from 'rxjs';
import { checkOptions } from './check-options';
import { describe } from './describe';
import { firstAnswer } from './first-answer';
import { isPeriod, LONGEST_TIMER, PERIOD } from './milliseconds';
import { failed, idle, statedStream, type StreamState } from './stated-stream';

declare const ngDevMode: unknown;

export interface PollOptions<T> {
  /** Milliseconds. An Observable can change them, or rest the poll with `null`. */
  readonly interval: number | Observable<number | null>;
  /**
   * `pause`, the default, waits the interval after each answer. `beat` keeps a fixed beat and skips
   * it while busy. `spaced` leaves at least the interval between starts.
   */
  readonly rhythm?: 'beat' | 'pause' | 'spaced';
  /** Ends the poll after the answer for which this is true. */
  readonly until?: (value: T) => boolean;
  /** Ends the poll at this moment, such as `Date.now() + 60_000`. */
  readonly deadline?: Date | number;
}

/**
 * Sends a request at once, then again and again, and emits its states. Requests never overlap, and
 * an error does not end the poll. `result` is always the last answer.
 *
 * @example
 * poll(() => http.get<Job>(url), { interval: 2000, until: (job) => job.isDone });
 */
export function poll<T>(
  request: () => Observable<T> | PromiseLike<T>,
  options: PollOptions<NoInfer<T>>,
): Observable<StreamState<T | undefined>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    checkOptions('poll', { request }, (rules) => ({ request: rules.function }), ['request']);
    checkOptions('poll', options, (rules) => rules.poll([isObservable, 'an Observable of them']), [
      'interval',
    ]);
  }
  const { interval, rhythm = 'pause', until } = options;
  const deadline = +(options.deadline ?? Infinity);
  const interval$ = typeof interval === 'number' ? of(interval) : interval;

  return new Observable((out) => {
    let period: number | null = null;
    let result: T | undefined;
    let isBusy = false;
    let last: { start: number; end: number } | undefined;
    let alarm: Subscription | undefined;

    const nextStart = (now: number): number => {
      if (isBusy || period === null) return Infinity;
      if (!last) return now;
      // The system clock may have been set back.
      const start = (last.start = Math.min(last.start, now));
      const end = (last.end = Math.min(last.end, now));
      if (rhythm === 'pause') return end + period;
      if (rhythm === 'spaced') return start + period;
      return start + period * Math.max(1, Math.ceil((end - start) / period));
    };

    /** Does what is due, or sets the poll's one timer for it. */
    const plan = (cause: 'alarm' | 'change'): void => {
      alarm?.unsubscribe();
      if (out.closed) return;
      const now = asyncScheduler.now();
      if (now >= deadline) {
        if (isBusy) out.next(idle(result));
        return out.complete();
      }
      const due = nextStart(now);
      if (due <= now) {
        // Timers run late. Counting a beat from when it was due keeps that from adding up.
        const isOnBeat = rhythm === 'beat' && cause === 'alarm' && now - due < (period ?? 0) / 2;
        return ask(isOnBeat ? due : now);
      }
      const wait = Math.min(due, deadline) - now;
      if (wait === Infinity) return;
      alarm = timer(Math.min(Math.ceil(wait), LONGEST_TIMER)).subscribe(() => plan('alarm'));
    };

    const ask = (start: number): void => {
      let isFinal = false;
      isBusy = true;
      plan('change');
      const answer$ = firstAnswer('poll', request).pipe(
        tap((value) => (isFinal = !!until?.(value))),
      );
      // Not `subscribe` alone: a listener that leaves on "loading" must stop the request being sent.
      new Observable<StreamState<T | undefined>>((states) => {
        out.add(states);
        return statedStream(answer$, result).subscribe(states);
      }).subscribe({
        next: (state) => {
          result = state.result;
          out.next(state);
        },
        complete: () => {
          if (isFinal) return out.complete();
          isBusy = false;
          last = { start, end: asyncScheduler.now() };
          plan('change');
        },
      });
    };

    out.add(() => alarm?.unsubscribe());
    plan('change');
    return interval$.subscribe({
      next: (value) => {
        // Checked in production too: it may come from a server, and 0 would flood that server.
        const isValid = value === null || isPeriod(value);
        period = isValid ? value : null;
        if (!isValid) {
          const error = new TypeError(
            `poll: "interval" must be ${PERIOD}, or null to rest, but got ${describe(value)}. (request-store)`,
          );
          out.next(failed(result, error));
        }
        plan('change');
      },
      error: (error: unknown) => out.error(error),
    });
  });
}
