import { Observable, type Subscription, throwError } from 'rxjs';
import { statedStream, type StreamState } from './stated-stream';
import type { Strategy } from './strategy';

/** What a lane needs to know of a call. */
export interface LaneCall {
  /** Calls with one key share a lane. */
  readonly lane: string | number;
  /** A strategy acts on the calls of its own group, and waits for all others. */
  readonly group: unknown;
  readonly strategy: Strategy;
  /** Set by the request once it is too late to change what is sent. */
  isSent: boolean;
  /** To withdraw a call, set this and send the call to its lane again. */
  isDone: boolean;
}

export type LaneReport<Call, T> = { readonly call: Call } & (
  | { readonly type: 'state'; readonly state: StreamState<T | undefined> }
  // `joined`: the call became one with an earlier `other`. `superseded`: a later one aborted it.
  | { readonly type: 'joined' | 'superseded'; readonly other: Call }
  | { readonly type: 'ignored' | 'cancelled' }
);

export interface LaneOptions<Call, T> {
  /** Its first value, or its end, finishes the call. */
  readonly request: (call: Call) => Observable<T>;
  /** Lets a new call join the last one in the lane whatever the strategy. */
  readonly joins?: (last: Call, call: Call) => boolean;
}

/**
 * Runs the calls of one key. This is `switchMap`, `exhaustMap`, `concatMap` and `mergeMap` in one
 * operator, because each call brings its own strategy and all must keep one order.
 */
export function lane<Call extends LaneCall, T>(
  calls$: Observable<Call>,
  { request, joins }: LaneOptions<Call, T>,
  onIdle: () => void,
): Observable<LaneReport<Call, T>> {
  return new Observable((out) => {
    const arrivals: Call[] = [];
    const slots: { readonly call: Call; running?: Subscription }[] = [];
    // Reports and requests run users' code, which may send more calls. Those wait in `arrivals`.
    let isBusy = false;
    let hasEnded = false;

    const finish = (report: LaneReport<Call, T>): void => {
      if (report.call.isDone) return;
      report.call.isDone = true;
      out.next(report);
    };

    const admit = (call: Call): void => {
      const { strategy, group } = call;
      const last = slots.at(-1)?.call;
      const replacesLast = strategy === 'latest' && last?.group === group && !last?.isSent;
      if (last && (replacesLast || joins?.(last, call))) {
        return finish({ type: 'joined', call, other: last });
      }
      if (strategy === 'exhaust' || strategy === 'toggle') {
        const rivals = slots.filter((slot) => slot.call.group === group);
        if (strategy === 'toggle') {
          for (const rival of rivals) finish({ type: 'cancelled', call: rival.call });
        }
        if (rivals.length) return finish({ type: 'ignored', call });
      }
      // Only the last one: reaching past another group's call would reorder the two.
      if (last && strategy === 'switch' && last.group === group) {
        finish({ type: 'superseded', call: last, other: call });
      }
      slots.push({ call });
    };

    const answerTo = (call: Call): Observable<T> => {
      try {
        return request(call);
      } catch (error) {
        return throwError(() => error);
      }
    };

    const startNext = (): boolean => {
      const slot = slots.find(({ running }) => !running);
      if (!slot) return false;
      const { call } = slot;
      const mayStart =
        slot === slots[0] || (call.strategy === 'merge' && slots[0].call.group === call.group);
      if (!mayStart) return false;
      slot.running = statedStream(answerTo(call), undefined).subscribe((state) => {
        if (state.isLoading) return out.next({ type: 'state', call, state });
        const wasBusy = isBusy;
        isBusy = true;
        finish({ type: 'state', call, state });
        isBusy = wasBusy;
        advance();
      });
      return true;
    };

    const advance = (): void => {
      if (isBusy) return;
      isBusy = true;
      while (!out.closed) {
        const done = slots.findIndex(({ call }) => call.isDone);
        if (done >= 0) {
          slots.splice(done, 1)[0].running?.unsubscribe();
          continue;
        }
        const call = arrivals.shift();
        if (call && !call.isDone) admit(call);
        if (!call && !startNext()) break;
      }
      isBusy = false;
      if (out.closed) abortAll();
      else if (!slots.length && hasEnded) out.complete();
      else if (!slots.length) onIdle();
    };

    const abortAll = (): void => slots.forEach(({ running }) => running?.unsubscribe());

    out.add(abortAll);
    return calls$.subscribe({
      next: (call) => {
        arrivals.push(call);
        advance();
      },
      error: (error: unknown) => out.error(error),
      complete: () => {
        hasEnded = true;
        advance();
      },
    });
  });
}
