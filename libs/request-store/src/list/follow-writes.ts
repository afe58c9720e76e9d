import { PayloadError } from '../answers/payload';
import type { Call } from '../calls/call';
import type { CoreParts } from '../calls/create-core';
import { wholeRead } from '../calls/rereads';
import { DELETE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import { isWrite } from '../rows/work';
import { has } from '../rows/work-tree';
import type { Membership } from './membership';

/** When writes last reached the server, or may have, on the table's clock. */
export interface Writes {
  readonly writtenAt: number;
  /** Of those that add a row. */
  readonly createdAt: number;
  /** When the server last sent rows by another way than an answer. */
  readonly receivedAt: number;
  /** How many have not settled. */
  readonly pending: number;
}

interface OpenList {
  readonly membership: Membership;
  readonly selectedAt: number;
  readonly catchUp: () => void;
  refill(): void;
}

/**
 * Has lists read again after writes, once for each step or bulk. `invalidate` is for when no
 * remembered answer can be trusted.
 */
export function followWrites(
  {
    table,
    activity,
    seams,
    operations,
  }: Pick<CoreParts, 'table' | 'activity' | 'seams' | 'operations'>,
  lists: ReadonlySet<OpenList>,
  invalidate: () => void,
): Writes {
  const writes = { writtenAt: 0, createdAt: 0, receivedAt: 0, pending: 0 };
  const sought = new WeakSet<TableRow>();
  // A row that comes or goes moves others between pages.
  const refill = (): unknown => activity.isDestroyed || lists.forEach((list) => list.refill());
  const after = (call: Call | undefined, task: () => void): void =>
    call?.driver ? call.driver.atEnd(task) : activity.afterStep(task);

  seams.accepted$.subscribe(({ operation }) => isWrite(operation) && writes.pending++);
  seams.settled$.subscribe(({ call, outcome, answer, isInDoubt }) => {
    const { operation } = call;
    const { kind } = operation;
    // The server may have redirected the read of an id that the lost write has changed.
    if (call.origin === 'doubt' && 'error' in outcome && outcome.error instanceof PayloadError)
      after(call, invalidate);
    if (!isWrite(operation)) return;
    writes.pending--;
    if (!answer && !isInDoubt) return;
    const now = (writes.writtenAt = table.tick());
    if (kind === 'create') writes.createdAt = now;
    if (operation.invalidate) return after(call, invalidate);
    for (const list of lists) {
      if (list.selectedAt > call.order && kind !== 'delete' && list.membership.mayLack(call.row))
        after(call, list.catchUp);
    }
    if (answer && (kind === 'create' || kind === 'delete')) after(call, refill);
  });
  table.evicting$.subscribe(({ state }) => {
    writes.writtenAt = table.tick();
    // A save changes the slug and times out, and the old slug gives 404: only a list has the new one.
    activity.afterStep(state.staleAt && !has(state.failures, DELETE) ? invalidate : refill);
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
