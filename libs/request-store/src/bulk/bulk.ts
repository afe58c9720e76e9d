import type { Signal } from '@angular/core';
import type { Outcome } from '../calls/outcome';
import type { AttemptContext, Requested } from '../calls/send';
import type { EntityId } from '../rows/row-state';

/** What a bulk endpoint says of one input. */
export interface ChunkResult<Value> {
  /** Results match by id. Those of a create match by place instead. */
  readonly id?: EntityId;
  /** What the operation's own request would have answered. */
  readonly value?: Value;
  /** Anything here fails the input. */
  readonly error?: unknown;
}

export type BulkOptions<Input, Value> =
  | {
      /** One request for each input, so many at a time. The default is 6. */
      readonly concurrency?: number;
      readonly chunk?: never;
    }
  | {
      /** Sends up to `size` inputs in each request to a bulk endpoint, one request after another. */
      readonly chunk: {
        readonly size: number;
        readonly request: (
          inputs: Input[],
          context: AttemptContext & { readonly idempotencyKeys: readonly string[] },
        ) => Requested<readonly ChunkResult<Value>[]>;
      };
      readonly concurrency?: never;
    };

export interface BulkProgress {
  readonly total: number;
  /** Inputs that have an outcome, of any kind. */
  readonly settled: number;
  readonly succeeded: number;
  readonly failed: number;
}

export interface BulkResult<Input, Value> {
  /** One for each input, in their order. */
  readonly outcomes: readonly Outcome<Value>[];
  readonly succeeded: readonly Input[];
  readonly failed: readonly { readonly input: Input; readonly error: unknown }[];
  /**
   * The failed and cancelled inputs that were sent and got no verdict, so that the server may have
   * applied them. Absent if there is none.
   */
  readonly inDoubt?: readonly Input[];
}

/** A handle on the work of one `many`. */
export interface Bulk<Input, Value> {
  readonly progress: Signal<BulkProgress>;
  /** Resolves once every input has an outcome, and never rejects. */
  readonly result: Promise<BulkResult<Input, Value>>;
  /** Ends every unsettled input as `cancelled`. Those that were on their way are `inDoubt` too. */
  cancel(): void;
  /** Starts a new bulk of the inputs that have failed so far. It never overwrites a newer edit. */
  retry(): Bulk<Input, Value>;
}
