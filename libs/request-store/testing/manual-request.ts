import { Observable } from 'rxjs';

/** One call of a manual request, waiting for the test to settle it. */
export interface ManualCall<Input, Value, Context> {
  readonly input: Input;
  readonly context: Context;
  readonly state: 'open' | 'answered' | 'failed' | 'aborted';
  /** Delivers the answer at once. After an abort nobody hears it, as on a real network. */
  answer(value: Value): void;
  fail(error: unknown): void;
}

/** A `request` function that records its calls and never answers by itself. */
export interface ManualRequest<Input, Value, Context> {
  (input: Input, context?: Context): Observable<Value>;
  /** Every call so far, oldest first. */
  readonly calls: readonly ManualCall<Input, Value, Context>[];
  /** The calls that still wait for an answer. */
  open(): ManualCall<Input, Value, Context>[];
  /** Answers the oldest open call. */
  answer(value: Value): void;
  /** Fails the oldest open call. */
  fail(error: unknown): void;
}

/**
 * Makes a request that a test answers or fails by hand, in any order.
 *
 * @example
 * const save = manualRequest<{ id: number }, Todo>();
 * store.update({ id: 1, changes: { done: true } });
 * save.fail({ status: 500 });
 */
export function manualRequest<Input = unknown, Value = unknown, Context = unknown>(): ManualRequest<
  Input,
  Value,
  Context
> {
  type Call = ManualCall<Input, Value, Context>;
  const calls: Call[] = [];
  const open = (): Call[] => calls.filter(({ state }) => state === 'open');
  const oldest = (): Call => {
    const [call] = open();
    if (call) return call;
    throw new Error(
      `No request is open: ${calls.length} were sent. Dispatch first, and advance any timers. (request-store)`,
    );
  };

  const request = (input: Input, context?: Context): Observable<Value> =>
    new Observable((subscriber) => {
      const settle = (state: Call['state']): void => {
        if (call.state === 'open') call.state = state;
        else if (call.state !== 'aborted')
          throw new Error(`This request has already ${call.state}. (request-store)`);
      };
      const call = {
        input,
        context: context as Context,
        state: 'open' as Call['state'],
        answer: (value: Value): void => {
          settle('answered');
          subscriber.next(value);
          subscriber.complete();
        },
        fail: (error: unknown): void => {
          settle('failed');
          subscriber.error(error);
        },
      };
      calls.push(call);
      return () => {
        if (call.state === 'open') call.state = 'aborted';
      };
    });

  return Object.assign(request, {
    calls,
    open,
    answer: (value: Value) => oldest().answer(value),
    fail: (error: unknown) => oldest().fail(error),
  });
}
