import { defer, map, mergeMap, type Observable, type OperatorFunction } from 'rxjs';
import { checkOptions } from './check-options';
import { firstAnswer } from './first-answer';
import type { LaneCall, LaneReport } from './lane';
import { lanes } from './lanes';
import { idle, loading, type StreamState } from './stated-stream';
import type { Strategy } from './strategy';

declare const ngDevMode: unknown;

/** The state of one key, with the event that it belongs to. */
export type KeyedState<Key, Event, T> = StreamState<T | undefined> & {
  readonly key: Key;
  readonly event: Event;
};

export interface KeyedOptions<Key, Event, T> {
  /** `1` and `"1"` are one key. */
  readonly key: (event: Event) => Key;
  /** Its first value is the answer. */
  readonly request: (event: Event) => Observable<T> | PromiseLike<T>;
  /** The default is `latest`. */
  readonly strategy?: Strategy;
  /**
   * Makes one event of two when `latest` or `switch` would drop the earlier.
   * The default keeps the later one.
   */
  readonly combine?: (earlier: Event, later: Event) => Event;
}

interface Call<Key, Event> extends LaneCall {
  readonly key: Key;
  readonly order: number;
  isSent: boolean;
  /** A function, so that a throwing `combine` fails this call alone. */
  read: () => Event;
  event: Event;
}

/**
 * The keyed form of `statedStream`: events in, the states of each key out. Keys run side by side
 * and fail alone. A key with no work left is released.
 *
 * @example
 * edits$.pipe(statedStreamByKey({ key: (edit) => edit.id, request: (edit) => api.save(edit) }));
 */
export function statedStreamByKey<Event, Key extends string | number, T>(
  options: KeyedOptions<Key, Event, T>,
): OperatorFunction<Event, KeyedState<Key, Event, T>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    checkOptions(
      'statedStreamByKey',
      options,
      (rules) => ({
        key: rules.function,
        request: rules.function,
        strategy: rules.strategy,
        combine: rules.function,
      }),
      ['key', 'request'],
    );
  }
  const { request, strategy = 'latest', combine = (_, later) => later } = options;
  type KeyCall = Call<Key, Event>;
  type State = KeyedState<Key, Event, T>;

  const stateOf = ({ key, event }: KeyCall, state: StreamState<T | undefined>): State => ({
    ...state,
    key,
    event,
  });

  const fold = (earlier: KeyCall, later: KeyCall, into: KeyCall): void => {
    try {
      const event = (into.event = combine(earlier.read(), later.read()));
      into.read = () => event;
    } catch (error) {
      into.read = () => {
        throw error;
      };
    }
  };

  return (events$) =>
    defer(() => {
      let order = 0;
      // Only `merge` runs several calls of a key at once, and needs to remember the newest.
      const busy = new Map<unknown, { running: number; order: number; newest?: State }>();

      const toStates = (report: LaneReport<KeyCall, T>): State[] => {
        const { call } = report;
        if (report.type === 'joined') fold(report.other, call, report.other);
        if (report.type === 'superseded') fold(call, report.other, report.other);
        if (report.type === 'cancelled') return [stateOf(call, idle(undefined))];
        if (report.type !== 'state') return [];
        const state = stateOf(call, report.state);
        if (strategy !== 'merge') return [state];

        const seen = busy.get(call.lane) ?? { running: 0, order: 0 };
        busy.set(call.lane, seen);
        seen.running += state.isLoading ? 1 : -1;
        if (!state.isLoading && call.order > seen.order) {
          seen.order = call.order;
          seen.newest = state;
        }
        const newest = seen.newest ?? state;
        if (seen.running) return [stateOf(call, loading(newest.result))];
        busy.delete(call.lane);
        return [newest];
      };

      return events$.pipe(
        map((event): KeyCall => {
          const key = options.key(event);
          return {
            lane: String(key),
            group: 0,
            strategy,
            isSent: false,
            key,
            order: ++order,
            event,
            read: () => event,
          };
        }),
        lanes({
          request: (call: KeyCall) => {
            call.isSent = true;
            return firstAnswer('statedStreamByKey', () => request(call.read()));
          },
        }),
        mergeMap(toStates),
      );
    });
}
