import { untracked } from '@angular/core';
import {
  ɵcheckOptions as checkOptions,
  ɵdescribe as describe,
  ɵrules as rules,
} from 'request-store/rx';
import type { Dispatcher } from '../operations/dispatcher';
import type { Operation } from '../operations/operation';
import type { Fields } from '../rows/row-state';
import type { Bulk, BulkOptions } from './bulk';
import { BulkRun } from './bulk-run';

function handleOf(run: BulkRun): Bulk<unknown, unknown> {
  return {
    progress: run.tally.progress.asReadonly(),
    result: run.tally.result,
    cancel: () => untracked(() => run.cancel()),
    retry: () => untracked(() => handleOf(run.retry())),
  };
}

/** Makes the `many` of an operation. */
export function manyOf(
  dispatcher: Dispatcher,
  operation: Operation,
): (inputs: unknown, options?: BulkOptions<Fields, unknown>) => Bulk<unknown, unknown> {
  const owner = `${operation.name}.many`;
  return (inputs, options = {}) => {
    if (!Array.isArray(inputs))
      throw new TypeError(`${owner}() needs an array of inputs, but got ${describe(inputs)}.`);
    const chunk = rules.nested(`${owner}, chunk`, { size: rules.count, request: rules.function }, [
      'size',
      'request',
    ]);
    checkOptions(owner, options, { concurrency: rules.size, chunk });
    if (options.chunk && options.concurrency) {
      throw new TypeError(
        `${owner}: chunks go one after another. Remove "concurrency" or "chunk".`,
      );
    }
    return untracked(() => handleOf(new BulkRun(dispatcher, operation, [...inputs], options)));
  };
}
