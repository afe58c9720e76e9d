import { untracked } from '@angular/core';
import { ɵcheckOptions as checkOptions, ɵdescribe as describe } from 'request-store/rx';
import type { Operation } from '../calls/operation';
import type { Fields } from '../rows/values';
import type { Bulk, BulkOptions } from './bulk';
import { type BulkNeeds, BulkRun } from './bulk-run';

declare const ngDevMode: unknown;

function handleOf(run: BulkRun): Bulk<unknown, unknown> {
  return {
    progress: run.tally.progress.asReadonly(),
    result: run.tally.result,
    cancel: () => untracked(() => run.cancel()),
    retry: () => untracked(() => handleOf(run.retry())),
  };
}

function checkBulkOptions(owner: string, options: BulkOptions<Fields, unknown>): void {
  checkOptions(owner, options, ({ nested, count, size, function: request }) => ({
    concurrency: size,
    chunk: nested(`${owner}, chunk`, { size: count, request }, ['size', 'request']),
  }));
  if (options.chunk && options.concurrency) {
    throw new TypeError(
      `${owner}: chunks go one after another. Remove "concurrency" or "chunk". (request-store)`,
    );
  }
}

/** Makes the `many` of an operation. */
export function manyOf(
  parts: BulkNeeds,
  operation: Operation,
): (inputs: unknown, options?: BulkOptions<Fields, unknown>) => Bulk<unknown, unknown> {
  const owner = `${operation.name}.many`;
  return (inputs, options = {}) => {
    if (!Array.isArray(inputs))
      throw new TypeError(
        `${owner}() needs an array of inputs, but got ${describe(inputs)}. (request-store)`,
      );
    if (typeof ngDevMode === 'undefined' || ngDevMode) checkBulkOptions(owner, options);
    return untracked(() => handleOf(new BulkRun(parts, operation, [...inputs], options)));
  };
}
