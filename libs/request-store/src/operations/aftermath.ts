import { isWrite } from '../rows/row-state';
import { Call } from './call';
import type { Outcome } from './outcome';
import type { Pipeline } from './pipeline';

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

  const needsRead = row.state.staleAt > 0 && !row.state.pending.some(isWrite);
  const read =
    needsRead &&
    [...pipeline.operations.values()].find(({ kind, patch }) => kind === 'read' && !patch);
  // Only the list can say whether, and where, a lost create shows up.
  if ((invalidate && mayHaveChanged) || (needsRead && (!read || kind === 'create'))) {
    if (bulk) bulk.outdatesList = true;
    else pipeline.invalidateList?.();
  }
  if (!read || row.currentId === row.temporaryId) return;
  const input = { id: row.currentId };
  const reread = new Call(read, row, input, {
    order: table.tick(),
    operation: read.name,
    input,
    resolve: () => undefined,
  });
  reread.isQuiet = true;
  reread.pins = false;
  // A user's read that is under way began too early to settle this, and must not be aborted.
  reread.strategy = 'concat';
  reread.slots = bulk?.rereads;
  pipeline.submit(reread);
}
