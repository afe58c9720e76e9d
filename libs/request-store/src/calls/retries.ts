import type { Subject } from 'rxjs';
import { ANY, DUE } from '../rows/marks';
import { stillWanted } from '../rows/remainder';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { Table } from '../rows/table';
import { dismiss } from '../rows/transitions';
import type { Fields } from '../rows/values';
import { type Failed, ofOperation } from '../rows/work';
import { all, at, has } from '../rows/work-tree';
import type { Activity } from './activity';
import { Call, type CallOptions } from './call';
import type { Dispatch } from './dispatch';
import { inputOf } from './failures';
import type { Operation } from './operation';
import { CANCELLED, IGNORED, type Outcome, SUPERSEDED } from './outcome';
import type { Queue } from './queue';
import type { Seams } from './seams';

/** Makes new calls of failures, when the user asks for that. */
export interface Retries {
  /** Sends a row's failures again, oldest first. The outcome is the first that is no success. */
  retry(id: EntityId, operation?: string): Promise<Outcome>;
  /** Makes a call of the failure that `failed` left, or settles as superseded if none is left. */
  prepare(
    failed: Pick<Call, 'row' | 'order'>,
    resolve: Dispatch['resolve'],
    options: CallOptions,
  ): Call | void;
  /** Sends one failure again that nobody waits for, if it is still there. */
  resend(row: TableRow, order: number, options?: CallOptions): void;
  /** Makes the call for a failure that has been taken off its row. */
  toCall(row: TableRow, failure: Failed, resolve: Dispatch['resolve']): Call;
}

interface Needs {
  readonly table: Table;
  readonly activity: Activity;
  readonly queue: Queue;
  readonly dispatching$: Subject<EntityId>;
  readonly settled$: Seams['settled$'];
  readonly operations: ReadonlyMap<string, Operation>;
}

export function createRetries({
  table,
  activity,
  queue,
  dispatching$,
  settled$,
  operations,
}: Needs): Retries {
  /** Takes failures off a row, and returns what newer writes have left of them. */
  const take = (row: TableRow, failures: readonly Failed[]): Failed[] => {
    const wanted = stillWanted(row.state, row.view, failures);
    table.commit(row, dismiss(row.state, failures));
    return wanted;
  };

  const toCall = (
    row: TableRow,
    failure: Failed,
    resolve: Dispatch['resolve'],
    options?: CallOptions,
  ): Call => {
    const { operation, kind, changes, idempotencyKey, base, order, parts } = failure;
    const input = inputOf(failure, row);
    return new Call(
      operations.get(operation) as Operation,
      row,
      kind === 'create' ? (changes as Fields) : input,
      { order: table.tick(), operation, input, parts, resolve },
      // Whatever the strategy, a retry neither drops other work nor is dropped for it.
      { ...options, idempotencyKey, base, retryOf: order, strategy: 'concat' },
    );
  };

  const prepare: Retries['prepare'] = ({ row: before, order }, resolve, options) => {
    // A second row's failures have moved to the row that adopted its id.
    const row = table.find(before.currentId) ?? before;
    const failure = at(row.state.failures, order);
    const [wanted] = take(row, failure ? [failure] : []);
    if (wanted) return toCall(row, wanted, resolve, options);
    table.sweep(row);
    return resolve(SUPERSEDED);
  };

  const resend: Retries['resend'] = (row, order, options = {}) => {
    const call = prepare({ row, order }, () => undefined, options);
    if (call) queue.accept(call);
    if (call) queue.feed(call);
  };

  settled$.subscribe(({ call: { row } }) => {
    if (has(row.state.failures, DUE))
      for (const { order } of all(row.state.failures, DUE))
        activity.afterStep(() => resend(row, order));
  });

  return {
    prepare,
    resend,
    toCall,
    async retry(id, operation) {
      const row = table.find(id);
      const failures = (): Failed[] => all(row?.state.failures, ANY).filter(ofOperation(operation));
      if (!row || !failures().length) return IGNORED;
      if (activity.isDestroyed) return CANCELLED;
      const promised = activity.step(() => {
        dispatching$.next(id);
        const calls: Call[] = [];
        const outcomes = take(row, failures()).map(
          (failure) => new Promise<Outcome>((resolve) => calls.push(toCall(row, failure, resolve))),
        );
        for (const call of calls) queue.accept(call);
        calls.forEach(queue.feed);
        table.sweep(row);
        return outcomes;
      });
      const outcomes = await Promise.all(promised);
      return outcomes.find(({ kind }) => kind !== 'succeeded') ?? outcomes.at(-1) ?? SUPERSEDED;
    },
  };
}
