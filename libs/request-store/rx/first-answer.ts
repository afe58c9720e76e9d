import { defer, isObservable, type Observable, take } from 'rxjs';
import { describe } from './check-options';

/** Passes on what a user's request returned, or throws if that cannot bring an answer. */
export function checkRequested<T>(
  source: Observable<T> | PromiseLike<T>,
  owner?: string,
): Observable<T> | PromiseLike<T> {
  if (isObservable(source) || typeof source?.then === 'function') return source;
  const problem = `"request" must return an Observable or a Promise, but returned ${describe(source)}.`;
  throw new TypeError(owner ? `${owner}: ${problem}` : problem);
}

/** Calls a user's request on subscription, and ends with its first value. A throw becomes an error. */
export function firstAnswer<T>(
  owner: string,
  request: () => Observable<T> | PromiseLike<T>,
): Observable<T> {
  return defer(() => checkRequested(request(), owner)).pipe(take(1));
}
