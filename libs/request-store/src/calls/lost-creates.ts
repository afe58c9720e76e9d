// A create whose answer was lost may have made a row that the store has no id for.
import { throwError } from 'rxjs';
import { CREATE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { Table } from '../rows/table';
import { equal, keysOf, omit } from '../rows/values';
import { type Failed, isWrite } from '../rows/work';
import { last } from '../rows/work-tree';
import type { Activity } from './activity';
import type { Gate, Seams } from './seams';

/** The row's failed create, if it has to go again just as it was sent. */
export function fixedCreateOf({ state }: TableRow): Failed | undefined {
  return last(state.failures, CREATE, ({ isFixed }) => isFixed);
}

/** Fails the writes behind such a create with its error, so that `retry` sends them after it. */
export const behindLostCreate: Gate = ({ row, operation }) => {
  const create = row.state.confirmed ? undefined : fixedCreateOf(row);
  const { kind } = operation;
  // Under an id of the user's choosing, a delete needs no answer to the create.
  const mayGo = !isWrite(operation) || kind === 'create' || (kind === 'delete' && row.hasServerId);
  return create && !mayGo ? throwError(() => create.error) : undefined;
};

/**
 * Repeats a lost idempotent create when the server shows a new row that looks like it. The answer
 * tells the id, so that the two become one row. A wrong guess only saves the draft.
 */
export function findLostCreates(
  table: Table,
  activity: Pick<Activity, 'afterStep'>,
  settled$: Seams['settled$'],
  retry: (id: EntityId) => unknown,
): void {
  /** For each draft, the highest key of a row that is known not to be it, or has been tried. */
  const lost = new Map<TableRow, number>();
  const tried = new WeakMap<TableRow, number>();

  settled$.subscribe(({ call: { row, operation, dispatches } }) => {
    if (operation.kind === 'create' && operation.idempotent && fixedCreateOf(row))
      lost.set(row, tried.get(row) ?? (dispatches[0].isRestored ? 0 : row.key - 1));
  });
  table.changed$.subscribe(({ row, before }) => {
    if (!lost.size) return;
    if (!fixedCreateOf(row)) lost.delete(row);
    const { confirmed, freshAt } = row.state;
    // A row that another draft has become is not this one.
    if (!confirmed || freshAt === before.freshAt || row.draft) return;
    for (const [draft, key] of lost) {
      const sent = omit(fixedCreateOf(draft)?.changes ?? {}, ['id']);
      // A server may have trimmed or rounded some of the fields.
      const same = keysOf(sent).filter((name) => equal(sent[name], confirmed[name]));
      const isAlike = draft.hasServerId ? draft === row : same.length * 2 >= keysOf(sent).length;
      if (row.key <= key || !isAlike) continue;
      tried.set(draft, row.key);
      activity.afterStep(() => fixedCreateOf(draft) && retry(draft.currentId));
    }
  });
}
