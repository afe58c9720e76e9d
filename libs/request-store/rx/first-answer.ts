import { defer, isObservable, type Observable, take } from 'rxjs';
import { describe } from './check-options';

/** Calls a user's request on subscription, and ends with its first value. A throw becomes an error. */
export function firstAnswer<T>(
  owner: string,
  request: () => Observable<T> | PromiseLike<T>,
): Observable<T> {
  return defer(() => {
    const source = request();
    if (isObservable(source) || typeof source?.then === 'function') return source;
    throw new TypeError(
      `${owner}: "request" must return an Observable or a Promise, but returned ${describe(source)}.`,
    );
  }).pipe(take(1));
}
