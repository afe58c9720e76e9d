import type { Call } from '../calls/call';
import type { CoreParts } from '../calls/create-core';
import { wholeRead } from '../calls/rereads';
import type { TableRow } from '../rows/row';
import { isWrite } from '../rows/work';

/** When writes last reached the server, or may have, on the table's clock. */
export interface Writes {
  readonly writtenAt: number;
  /** Of those that add or remove a row, and of those that add one. */
  readonly reshapedAt: number;
  readonly createdAt: number;
  /** When the server last sent rows by another way than an answer. */
  readonly receivedAt: number;
  /** How many have not settled. */
  readonly pending: number;
}

interface Listener {
  /** Only a new answer can tell what the lists hold. */
  readonly invalidate: () => void;
  /** A row has come or gone, which moves rows between pages. */
  readonly refill: () => void;
}

/** Follows what writes do to lists. The listener hears once for each step or bulk. */
export function followWrites(
  {
    table,
    activity,
    seams,
    operations,
  }: Pick<CoreParts, 'table' | 'activity' | 'seams' | 'operations'>,
  { invalidate, refill }: Listener,
): Writes {
  const writes = { writtenAt: 0, reshapedAt: 0, createdAt: 0, receivedAt: 0, pending: 0 };
  const sought = new WeakSet<TableRow>();
  const after = (call: Call | undefined, task: () => void): void =>
    call?.driver ? call.driver.atEnd(task) : activity.afterStep(task);

  seams.accepted$.subscribe(({ operation }) => isWrite(operation) && writes.pending++);
  seams.settled$.subscribe(({ call, outcome, isInDoubt }) => {
    const { operation } = call;
    const { kind } = operation;
    if (!isWrite(operation)) return;
    writes.pending--;
    if (outcome.kind !== 'succeeded' && !isInDoubt) return;
    const now = (writes.writtenAt = table.tick());
    const reshapes = kind === 'create' || kind === 'delete';
    if (reshapes) writes.reshapedAt = now;
    if (kind === 'create') writes.createdAt = now;
    if (operation.invalidate) after(call, invalidate);
    else if (reshapes && outcome.kind === 'succeeded') after(call, refill);
  });
  seams.received$.subscribe(({ since }) => (writes.receivedAt = since));
  seams.inDoubt$.subscribe(({ row, cause }) => {
    const { confirmed, lag } = row.state;
    const kind = cause?.operation.kind;
    // Only the list can say whether, and where, a row shows up that came or went in doubt.
    const isPlaceless = row.hasServerId
      ? !confirmed && (kind === 'create' || kind === 'delete' || lag)
      : kind === 'create' || lag || !sought.has(row);
    if (!row.hasServerId) sought.add(row);
    if (isPlaceless || !wholeRead(operations)) after(cause, invalidate);
  });
  return writes;
}
