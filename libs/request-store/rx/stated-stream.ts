import { from, Observable } from 'rxjs';

/** Where a request stands. Testing one flag narrows the others, and `error`. */
export type StreamState<T> = { readonly result: T } & (
  | {
      readonly isLoading: true;
      readonly isLoaded: false;
      readonly hasError: false;
      readonly error: undefined;
    }
  | {
      readonly isLoading: false;
      readonly isLoaded: true;
      readonly hasError: false;
      readonly error: undefined;
    }
  | {
      readonly isLoading: false;
      readonly isLoaded: false;
      readonly hasError: true;
      readonly error: unknown;
    }
  // At rest: the request was cancelled or skipped. `statedStream` itself never emits this one.
  | {
      readonly isLoading: false;
      readonly isLoaded: false;
      readonly hasError: false;
      readonly error: undefined;
    }
);

export function idle<T>(result: T): StreamState<T> {
  return { isLoading: false, isLoaded: false, hasError: false, error: undefined, result };
}

export function loading<T>(result: T): StreamState<T> {
  return { isLoading: true, isLoaded: false, hasError: false, error: undefined, result };
}

export function loaded<T>(result: T): StreamState<T> {
  return { isLoading: false, isLoaded: true, hasError: false, error: undefined, result };
}

export function failed<T>(result: T, error: unknown): StreamState<T> {
  return { isLoading: false, isLoaded: false, hasError: true, error, result };
}

/**
 * Turns a request into a stream of its states: loading, then loaded for each value, or failed.
 * The stream never errors, and a source that completes empty counts as loaded.
 *
 * @example
 * statedStream(http.get<Todo[]>('/api/todos'), []).subscribe(({ isLoading, result }) => {});
 */
export function statedStream<T, Initial = T>(
  source: Observable<T> | PromiseLike<T>,
  initial: Initial,
): Observable<StreamState<T | Initial>> {
  const source$ = from(source);
  return new Observable((subscriber) => {
    let result: T | Initial = initial;
    let hasValue = false;
    subscriber.next(loading(result));
    if (subscriber.closed) return undefined;
    return source$.subscribe({
      next: (value) => {
        hasValue = true;
        subscriber.next(loaded((result = value)));
      },
      error: (error: unknown) => {
        subscriber.next(failed(result, error));
        subscriber.complete();
      },
      complete: () => {
        if (!hasValue) subscriber.next(loaded(result));
        subscriber.complete();
      },
    });
  });
}
