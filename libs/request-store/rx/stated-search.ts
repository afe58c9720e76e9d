import {
  defaultIfEmpty,
  defer,
  filter,
  map,
  mergeMap,
  type Observable,
  of,
  type OperatorFunction,
  switchAll,
  tap,
  timer,
} from 'rxjs';
import { copy, equal } from './by-value';
import { checkOptions } from './check-options';
import { firstAnswer } from './first-answer';
import { isTime, TIME } from './milliseconds';
import { failed, idle, loaded, statedStream, type StreamState } from './stated-stream';

declare const ngDevMode: unknown;

export interface SearchOptions<Query, T> {
  /** Its first value is the answer. */
  readonly request: (query: Query) => Observable<T> | PromiseLike<T>;
  /** Milliseconds for which a changed query must hold still. */
  readonly debounce?: number | ((query: Query, previous: Query | undefined) => number);
  /** A query not worth sending. It clears the result. */
  readonly skip?: (query: Query) => boolean;
}

/**
 * Turns queries into the states of the newest one's request. A query equal by value sends nothing,
 * and a changed or skipped one cancels the request in flight at once.
 *
 * @example
 * name$.pipe(statedSearch({ request: (name) => api.isFree(name), debounce: 300, skip: (name) => !name }));
 */
export function statedSearch<Query, T>(
  options: SearchOptions<Query, T>,
): OperatorFunction<Query, StreamState<T | undefined>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    checkOptions(
      'statedSearch',
      options,
      (rules) => ({
        request: rules.function,
        debounce: [
          (value) => isTime(value) || typeof value === 'function',
          `${TIME}, or a function`,
        ],
        skip: rules.function,
      }),
      ['request'],
    );
  }
  const { request, debounce = 0, skip } = options;
  type States = Observable<StreamState<T | undefined>>;

  return (queries$) =>
    defer(() => {
      let asked: { readonly query: Query; fate: 'sent' | 'skipped' | 'failed' } | undefined;
      let answered: { readonly query: Query; readonly result: T | undefined } | undefined;

      const search = (input: Query): States | undefined => {
        const previous = asked;
        const isChanged = !previous || !equal(previous.query, input);
        const query = copy(input) as Query;
        const fate = skip?.(query) ? 'skipped' : 'sent';
        if (!isChanged && previous.fate === fate) return undefined;
        const current: typeof asked = (asked = { query, fate });
        if (fate === 'skipped') {
          answered = undefined;
          return of(idle(undefined));
        }
        if (answered && equal(answered.query, query)) return of(loaded(answered.result));

        const delay = typeof debounce === 'number' ? (): number => debounce : debounce;
        const wait = isChanged ? delay(query, previous?.query) : 0;
        if (typeof ngDevMode === 'undefined' || ngDevMode) {
          checkOptions('statedSearch', { debounce: wait }, (rules) => ({ debounce: rules.time }), [
            'debounce',
          ]);
        }
        const answer$ = firstAnswer('statedSearch', () => request(query)).pipe(
          // An empty answer must not pass the last query's result off as its own.
          defaultIfEmpty(undefined),
          tap({
            next: (result) => (answered = { query, result }),
            error: () => (current.fate = 'failed'),
          }),
        );
        const delayed$ = wait ? timer(wait).pipe(mergeMap(() => answer$)) : answer$;
        return statedStream(delayed$, answered?.result);
      };

      return queries$.pipe(
        map((query): States | undefined => {
          try {
            return search(query);
          } catch (error) {
            if (asked) asked.fate = 'failed';
            return of(failed(answered?.result, error));
          }
        }),
        filter((states$) => !!states$),
        switchAll(),
      );
    });
}
