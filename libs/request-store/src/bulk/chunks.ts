import { ɵdescribe as describe } from 'request-store/rx';
import { defer, EMPTY, map, Observable, type Subscriber, Subscription } from 'rxjs';
import type { Call } from '../calls/call';
import type { Operation } from '../calls/operation';
import { send } from '../calls/send';
import type { Reply } from '../answers/reply';
import { saysMissing } from '../answers/read-error';
import { PayloadError } from '../answers/payload';
import type { Fields } from '../rows/values';
import { isWrite } from '../rows/work';
import type { CoreParts } from '../calls/create-core';
import type { BulkOptions, ChunkResult } from './bulk';

declare const ngDevMode: unknown;

type Request = NonNullable<BulkOptions<Fields, unknown>['chunk']>['request'];
type Result = ChunkResult<unknown> | undefined;

/** Gathers the tries of several calls into one request, and hands each its own result. */
export class Chunks {
  /** The calls that wait for the next request. */
  readonly waiting = new Map<Call, Subscriber<Reply>>();
  readonly #sent = new Map<Call, Subscriber<Reply>>();
  /** The calls of the current request, in the order of its inputs. */
  #calls: Call[] = [];
  #flight = Subscription.EMPTY;
  readonly #parts: Pick<CoreParts, 'activity' | 'traffic' | 'sender'>;
  readonly #operation: Operation;
  readonly #request: Request;

  constructor(
    parts: Pick<CoreParts, 'activity' | 'traffic' | 'sender'>,
    operation: Operation,
    request: Request,
  ) {
    this.#parts = parts;
    this.#operation = operation;
    this.#request = request;
  }

  join(call: Call): Observable<Reply> {
    return new Observable((out) => {
      this.waiting.set(call, out);
      return () => {
        this.waiting.delete(call);
        this.#sent.delete(call);
        // Aborted once nobody waits for it, whether it has left or is still queued.
        if (!this.#sent.size && !this.waiting.size) this.#flight.unsubscribe();
      };
    });
  }

  /** Queues a request, unless one is queued or running. `onEnd` says that the next may go. */
  flush(onEnd: () => void): void {
    if (!this.#flight.closed) return;
    const { traffic, activity } = this.#parts;
    const flight = (this.#flight = new Subscription(onEnd));
    const settle = (resultOf: (call: Call, index: number) => Result): void =>
      activity.step(() => {
        this.#calls.forEach((call, index) =>
          deliver(this.#sent.get(call), resultOf(call, index), call),
        );
        flight.unsubscribe();
      });
    const results$ = defer(() =>
      isWrite(this.#operation) ? traffic.run(() => this.#send()) : this.#send(),
    );
    this.#calls = [];
    flight.add(
      results$.subscribe({
        next: (resultOf) => settle(resultOf),
        error: (error: unknown) => {
          // The store's queue refused the request before it had any calls of its own.
          if (!this.#calls.length) this.#take();
          settle(() => ({ error: errorOfAll(error) }));
        },
        complete: () => flight.unsubscribe(),
      }),
    );
  }

  #take(): void {
    for (const [call, out] of this.waiting) this.#sent.set(call, out);
    // Retries come back in the order of their jitter.
    this.#calls = [...this.waiting.keys()].sort((a, b) => a.order - b.order);
    this.waiting.clear();
  }

  #send(): Observable<(call: Call, index: number) => Result> {
    const { activity, sender } = this.#parts;
    const inputs = new Map<Call, Fields>();
    this.#take();
    activity.step(() => {
      for (const call of this.#calls) {
        try {
          if (!call.isDone) inputs.set(call, sender.start(call));
        } catch (error) {
          this.#sent.get(call)?.error(error);
        }
      }
    });
    const calls = (this.#calls = [...inputs.keys()].filter(({ isDone }) => !isDone));
    if (!calls.length) return EMPTY;
    for (const call of calls) call.send();
    const extra = {
      attempt: calls.reduce((most, { tries }) => Math.max(most, tries), 1),
      idempotencyKeys: calls.map(({ idempotencyKey }) => idempotencyKey as string),
    };
    const body = calls.map((call) => inputs.get(call) as Fields);
    return send((context) => this.#request(body, context), extra, this.#operation.timeout).pipe(
      map(({ body }) => this.#match(body, calls.length)),
    );
  }

  #match(results: unknown, count: number): (call: Call, index: number) => Result {
    if (!Array.isArray(results))
      throw new PayloadError(
        typeof ngDevMode === 'undefined' || ngDevMode
          ? 'an array of { id, value?, error? }'
          : 'an array',
        describe(results),
      );
    if (this.#operation.kind === 'create') {
      if (results.length === count) return (_, index) => results[index];
      throw new PayloadError(
        typeof ngDevMode === 'undefined' || ngDevMode
          ? `${count} results, in the order of the drafts`
          : `${count} results`,
        `${results.length}`,
      );
    }
    const byId = new Map<string, Result>(
      results.map((result: Result) => [String(result?.id), result]),
    );
    return ({ sentId }) => byId.get(String(sentId));
  }
}

/** A 404 from the endpoint itself must not read as "each of these rows is gone". */
function errorOfAll(error: unknown): unknown {
  if (!saysMissing(error)) return error ?? new Error('The bulk request failed. (request-store)');
  return new Error(
    `The bulk request was answered with ${(error as Response).status}. Check its URL. (request-store)`,
    {
      cause: error,
    },
  );
}

function deliver(out: Subscriber<Reply> | undefined, result: Result, { sentId }: Call): void {
  if (!result) return out?.error(new PayloadError(`a result for id ${describe(sentId)}`, 'none'));
  if (result.error != null) return out?.error(result.error);
  out?.next({ value: result.value, body: result.value });
  out?.complete();
}
