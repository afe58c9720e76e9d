import type { Call } from '../calls/call';
import { wholeRead } from '../calls/rereads';
import { isWrite } from '../rows/work';
import type { CoreParts } from '../calls/create-core';

/** When a write last reached the server, or may have; and when one last added or removed a row. */
export interface Writes {
  readonly writtenAt: number;
  readonly reshapedAt: number;
}

/** Follows what writes do to lists, and calls `invalidate` when only a new answer can tell. */
export function followWrites(
  {
    table,
    activity,
    seams,
    operations,
  }: Pick<CoreParts, 'table' | 'activity' | 'seams' | 'operations'>,
  invalidate: () => void,
): Writes {
  const writes = { writtenAt: 0, reshapedAt: 0 };
  const invalidateNow = (): void => void (activity.isDestroyed || invalidate());
  const invalidateAfter = (call?: Call): void =>
    call?.driver ? call.driver.atEnd(invalidateNow) : activity.afterStep(invalidateNow);

  seams.settled$.subscribe(({ call, outcome, isInDoubt }) => {
    const { operation } = call;
    if (!isWrite(operation) || (outcome.kind !== 'succeeded' && !isInDoubt)) return;
    writes.writtenAt = table.tick();
    if (operation.kind === 'create' || operation.kind === 'delete')
      writes.reshapedAt = writes.writtenAt;
    if (operation.invalidate) invalidateAfter(call);
  });
  seams.inDoubt$.subscribe(({ row, cause }) => {
    // Only the list can say whether, and where, a lost create shows up.
    if (cause?.operation.kind === 'create' || !row.hasServerId || !wholeRead(operations))
      invalidateAfter(cause);
  });
  return writes;
}
