import { ɵdescribe as describe } from 'request-store/rx';
import { isObservable, Observable } from 'rxjs';
import { attempt } from '../answers/payload';
import { explain } from '../answers/read-error';
import { type Head, interimEvent, type Reply, toReply } from '../answers/reply';
import type { Progress } from '../rows/work';

declare const ngDevMode: unknown;

/** What a `request` returns. Its first value is the answer; of `HttpEvent`s, the response is. */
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
  ɵrespond: ((response: Head) => void) | undefined;
  #controller: AbortController | undefined;

  constructor() {
    Object.defineProperty(this, 'signal', Attempt.#signal);
  }

  static abort(attempt: Attempt, reason: unknown): void {
    (attempt.#controller ??= new AbortController()).abort(reason);
  }
}

/** One try of a user's `request`: exactly one reply or error, whatever that request does. */
export function send<Extra extends object>(
  request: (context: AttemptContext & Extra) => unknown,
  extra: Extra & {
    readonly attempt: number;
    readonly reportProgress?: (progress: Progress) => void;
  },
  timeout: number | undefined,
): Observable<Reply> {
  return new Observable((out) => {
    const context = Object.assign(new Attempt(), extra);
    let isAnswered = false;
    let reason: unknown;
    let hasValue = false;
    let head: Head | undefined;
    // How `restApi`, whose requests give bodies, tells of the status and the headers.
    context.ɵrespond = (response) => (head = response);
    const end = (reply: Reply): void => {
      isAnswered = true;
      out.next(reply);
      out.complete();
    };
    const fail = (error: unknown): void => {
      isAnswered = true;
      out.error(explain(error));
    };
    const next = (value: unknown): void => {
      const event = hasValue || interimEvent(value);
      if (typeof event === 'object') extra.reportProgress?.(event);
      if (event) return;
      hasValue = true;
      void attempt(() => toReply(value, head), end, fail);
    };
    const complete = (): void => {
      if (!hasValue) end({ value: undefined, body: undefined, isSilent: true });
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
    if (isObservable(source)) return source.subscribe({ next, complete, error: fail });
    return void source.then((value) => (next(value), complete()), fail);
  });
}
