import type { Scheduler } from 'request-store/rx';
import type { TableRow } from '../rows/row';
import { isWrite } from '../rows/row-state';
import { Call } from './call';
import type { Operation } from './operation';
import type { Outcome } from './outcome';
import type { Pipeline } from './pipeline';

/** A stale row is read again once its writes have settled. */
function needsRead({ state }: TableRow): boolean {
  return state.staleAt > 0 && !state.pending.some(isWrite);
}

function wholeRead({ operations }: Pipeline): Operation | undefined {
  return [...operations.values()].find(({ kind, patch }) => kind === 'read' && !patch);
}

function reread(pipeline: Pipeline, read: Operation, row: TableRow, slots?: Scheduler): void {
  const input = { id: row.currentId };
  const call = new Call(read, row, input, {
    order: pipeline.table.tick(),
    operation: read.name,
    input,
    resolve: () => undefined,
  });
  call.isQuiet = true;
  call.pins = false;
  // A user's read that is under way began too early to settle this, and must not be aborted.
  call.strategy = 'concat';
  call.slots = slots;
  pipeline.submit(call);
}

/** What follows a write: lists are outdated, and a row whose fate is unknown is read again. */
export function afterWrite(pipeline: Pipeline, call: Call, outcome: Outcome): void {
  const { table, activity } = pipeline;
  const { row, bulk, isInDoubt } = call;
  const { kind, invalidate } = call.operation;
  const mayHaveChanged = isInDoubt || outcome.kind === 'succeeded';
  if (isInDoubt) table.commit(row, { ...row.state, staleAt: table.tick() });
  if (mayHaveChanged) {
    table.writtenAt = table.tick();
    if (kind === 'create' || kind === 'delete') table.reshapedAt = table.writtenAt;
  }
  if (activity.isDestroyed) return;

  const isDue = needsRead(row);
  const read = isDue && wholeRead(pipeline);
  // Only the list can say whether, and where, a lost create shows up.
  if ((invalidate && mayHaveChanged) || (isDue && (!read || kind === 'create'))) {
    if (bulk) bulk.outdatesList = true;
    else pipeline.invalidateList?.();
  }
  if (read && row.currentId !== row.temporaryId) reread(pipeline, read, row, bulk?.rereads);
}

/** What follows a read: the rows that it has put in doubt are read again. */
export function afterRead(pipeline: Pipeline, doubted: readonly TableRow[]): void {
  const due = doubted.filter(needsRead);
  if (!due.length || pipeline.activity.isDestroyed) return;
  const read = wholeRead(pipeline);
  if (read) for (const row of due) reread(pipeline, read, row);
  else pipeline.invalidateList?.();
}
