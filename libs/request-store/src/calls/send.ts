import { ɵdescribe as describe } from 'request-store/rx';
import { isObservable, Observable } from 'rxjs';
import { explain } from '../answers/read-error';

declare const ngDevMode: unknown;

/** What a `request` returns. Its first value is the answer. */
export type Requested<Value> = Observable<Value> | PromiseLike<Value>;

/** The second argument of every `request`. */
export interface AttemptContext {
  /** Aborts when the call is cancelled, superseded or timed out. Pass it to `fetch`. */
  readonly signal: AbortSignal;
  /** 1 for the first try. */
  readonly attempt: number;
}

/** Makes its AbortSignal on demand, since most requests never ask for it. */
class Attempt {
  // One getter for all: a new one for each try, as in an object literal, doubles an update's cost.
  // It is an own property so that `{ ...context }` keeps it.
  static readonly #signal: PropertyDescriptor = {
    enumerable: true,
    get(this: Attempt): AbortSignal {
      return (this.#controller ??= new AbortController()).signal;
    },
  };

  declare readonly signal: AbortSignal;
  #controller: AbortController | undefined;

  constructor() {
    Object.defineProperty(this, 'signal', Attempt.#signal);
  }

  static abort(attempt: Attempt, reason: unknown): void {
    (attempt.#controller ??= new AbortController()).abort(reason);
  }
}

/** One try of a user's `request`: exactly one value or error, whatever that request does. */
export function send<Extra extends object>(
  request: (context: AttemptContext & Extra) => unknown,
  extra: Extra & { readonly attempt: number },
  timeout: number | undefined,
): Observable<unknown> {
  return new Observable((out) => {
    const context = Object.assign(new Attempt(), extra);
    let isAnswered = false;
    let reason: unknown;
    const answer = (value?: unknown): void => {
      isAnswered = true;
      out.next(value);
      out.complete();
    };
    const timer =
      timeout &&
      setTimeout(
        () =>
          out.error(
            (reason = new DOMException(
              `No answer within ${timeout} ms. (request-store)`,
              'TimeoutError',
            )),
          ),
        timeout,
      );
    out.add(() => {
      clearTimeout(timer);
      if (!isAnswered) Attempt.abort(context, reason);
    });

    const source = request(context) as Requested<unknown>;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (!isObservable(source) && typeof source?.then !== 'function') {
        throw new TypeError(
          `"request" must return an Observable or a Promise, but returned ${describe(source)}. (request-store)`,
        );
      }
    }
    const fail = (error: unknown): void => {
      isAnswered = true;
      out.error(explain(error));
    };
    if (isObservable(source))
      return source.subscribe({ next: answer, complete: answer, error: fail });
    return void source.then(answer, fail);
  });
}
