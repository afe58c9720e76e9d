import { defer, isObservable, type Observable, take } from 'rxjs';
import { describe } from './describe';

declare const ngDevMode: unknown;

/** Calls a user's request on subscription, and ends with its first value. A throw becomes an error. */
export function firstAnswer<T>(
  owner: string,
  request: () => Observable<T> | PromiseLike<T>,
): Observable<T> {
  return defer(() => {
    const source = request();
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (!isObservable(source) && typeof source?.then !== 'function') {
        throw new TypeError(
          `${owner}: "request" must return an Observable or a Promise, but returned ${describe(source)}. (request-store)`,
        );
      }
    }
    return source;
  }).pipe(take(1));
}
