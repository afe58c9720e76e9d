import type { TableRow } from '../rows/row';
import { type Failed, type Fields, isWrite, layOver } from '../rows/row-state';
import { dismiss, remainder } from '../rows/transitions';
import { keysOf } from '../rows/values';
import type { Ticket } from './activity';
import { Call } from './call';
import { inputOf } from './failures';
import type { Operation } from './operation';
import { type Outcome, SUPERSEDED } from './outcome';
import type { Pipeline } from './pipeline';

/** What is left to send of a failure, once the fields of all newer writes are taken out. */
function stillWanted({ state, view }: TableRow, failure: Failed): Failed | undefined {
  const newer = [...state.failures, ...state.pending].filter(
    (work) => work.order > failure.order && isWrite(work),
  );
  const fields = newer.flatMap((work) => keysOf(work.changes ?? (view && work.project?.(view))));
  // An action is judged on what the newer failures will leave once they too are retried.
  const entity = newer
    .filter((work) => !work.isShown && work.kind !== 'delete')
    .reduce(layOver, view ?? state.confirmed);
  return remainder(failure, fields, entity);
}

function toCall(
  { table, operations }: Pipeline,
  row: TableRow,
  failure: Failed,
  resolve: Ticket['resolve'],
): Call {
  const operation = operations.get(failure.operation) as Operation;
  const input = inputOf(failure, row);
  const ticket = { order: table.tick(), operation: operation.name, input, resolve };
  const call = new Call(
    operation,
    row,
    failure.kind === 'create' ? (failure.changes as Fields) : input,
    ticket,
  );
  call.idempotencyKey = failure.idempotencyKey;
  // Whatever the strategy, a retry neither drops other work nor is dropped for it.
  call.strategy = 'concat';
  return call;
}

/** Sends a row's failures again, oldest first. */
export function retryRow(
  pipeline: Pipeline,
  row: TableRow,
  which: (failure: Failed) => boolean,
): Promise<Outcome>[] {
  const wanted = row.state.failures
    .filter(which)
    .flatMap((failure) => stillWanted(row, failure) ?? []);
  pipeline.table.commit(row, dismiss(row.state, which));
  const calls: Call[] = [];
  const outcomes = wanted.map(
    (failure) =>
      new Promise<Outcome>((resolve) => calls.push(toCall(pipeline, row, failure, resolve))),
  );
  for (const call of calls) pipeline.accept(call);
  for (const call of calls) pipeline.feed(call);
  pipeline.table.sweep(row);
  return outcomes;
}

/** Makes a new call of the failure that a call left, or settles as superseded if none is left. */
export function retryCall(
  pipeline: Pipeline,
  { row, order }: Call,
  resolve: Ticket['resolve'],
): Call | void {
  const failure = row.state.failures.find((known) => known.order === order);
  const wanted = failure && stillWanted(row, failure);
  pipeline.table.commit(
    row,
    dismiss(row.state, (known) => known === failure),
  );
  if (wanted) return toCall(pipeline, row, wanted, resolve);
  pipeline.table.sweep(row);
  resolve(SUPERSEDED);
}
