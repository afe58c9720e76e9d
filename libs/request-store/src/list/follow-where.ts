import { computed, type Signal } from '@angular/core';
import { filter, type Observable, Subscription } from 'rxjs';
import { WRITE } from '../rows/marks';
import { Revision } from '../rows/revision';
import type { TableRow } from '../rows/row';
import { BLANK, isDraft, mayLag } from '../rows/row-state';
import type { RowChange, Table } from '../rows/table';
import type { Fields } from '../rows/values';
import { has } from '../rows/work-tree';
import { busyRows } from './busy-rows';
import type { ListLoader } from './list-loader';
import { listen } from './listen';
import { dropAdded, type LiveMembership } from './live-membership';
import type { ListParts } from './membership';

export interface Where {
  /** How many rows have left that the list's total counts, but that are on pages it does not hold. */
  readonly leftElsewhere: Signal<number>;
  readonly subscription: Subscription;
  /** Takes in the edits that the server does not have yet. Call it, untracked, when the query has changed. */
  readonly catchUp: () => void;
  /** Whether the server's value of a row does not fit `where`. */
  readonly refuses: (row: TableRow) => boolean;
}

const edits = new WeakMap<Table, Observable<RowChange>>();

/** The changes of a known row's shown or confirmed value. Lists share it, so a load asks none of them. */
function editsOf(table: Table): Observable<RowChange> {
  const isEdit = ({ row, before, viewBefore }: RowChange): boolean =>
    before !== BLANK && (row.view !== viewBefore || row.state.confirmed !== before.confirmed);
  const edits$ = edits.get(table) ?? table.changed$.pipe(filter(isEdit));
  edits.set(table, edits$);
  return edits$;
}

/**
 * Adds rows to a list as they come to match `where`, until an answer is new enough to speak for
 * them. Taking out the rows that no longer match is a view's work. A list with no query takes none.
 */
export function followWhere(
  { table, activity, seams, shown$ }: Pick<ListParts, 'table' | 'activity' | 'seams' | 'shown$'>,
  membership: LiveMembership,
  where: (entity: Fields) => boolean,
  list: Pick<ListLoader, 'current' | 'refill' | 'mayRefill'>,
): Where {
  const hasQuery = (): boolean => !!list.current;
  const refill = (): void => void (subscription.closed || activity.isDestroyed || list.refill());
  const subscription = new Subscription();
  const revision = new Revision();
  /** With the time at which the server learnt of it, or Infinity. */
  const left = new Map<TableRow, number>();
  /** Likewise the rows that have entered or come back. An answer from in between lacks them. */
  const entered = new Map<TableRow, number>();
  const savedAt = ({ state }: TableRow): number =>
    has(state.pending, WRITE) ? Infinity : table.tick();

  /** Call it untracked. */
  const matches = (entity: Fields | undefined): boolean => {
    try {
      return !!entity && hasQuery() && where(entity);
    } catch {
      // The list's view meets the same error, and reports it.
      return false;
    }
  };

  const isUnsaved = ({ state }: TableRow, isIn: boolean): boolean =>
    !!(state.pending || state.failures) && matches(state.confirmed) !== isIn;

  const follow = (row: TableRow, wasIn: boolean, isIn: boolean): void => {
    const at = isUnsaved(row, isIn) ? Infinity : table.tick();
    const hasLeft = left.has(row);
    if (isIn && !wasIn) entered.set(row, savedAt(row));
    // A row that had left comes back to its own page, unless there is no other.
    const isElsewhere = hasLeft && membership.hasOtherPages;
    // An added row that the total counts is one from another page, however it is edited from now on.
    const isCounted =
      membership.isAdded(row) &&
      membership.hasOtherPages &&
      (hasLeft || (wasIn && !membership.isNewSince(row, membership.since)));
    if (isCounted || (isIn && !wasIn)) membership.markNew(row, !isCounted);
    if (isCounted && !isIn) left.set(row, at);
    if (membership.isAdded(row) || (isIn && !wasIn && !isElsewhere))
      membership.add(row, at, 'created');
    else if (!isIn && (hasLeft || (wasIn && !membership.isShown(row)))) left.set(row, at);
    if (isIn) left.delete(row);
    if (left.has(row) !== hasLeft) revision.bump();
  };

  subscription.add(
    listen(editsOf(table), ({ row, before, viewBefore }) => {
      const { view, state } = row;
      // A row that a read brings for the first time has not moved.
      if (!viewBefore && !before.confirmed && !membership.isShown(row)) return;
      const isIn = matches(view);
      // A kept failure may have shown it here for long, but the server has lacked it until now.
      if (isIn && before.failures && !matches(before.confirmed)) entered.set(row, savedAt(row));
      // A save may take it out on the server, while the write that brings it back still waits.
      const isBehind = isIn && state.confirmed !== before.confirmed && isUnsaved(row, true);
      const wasIn = !isBehind && (view === viewBefore ? isIn : matches(viewBefore));
      // The total may already lack a row that somebody else has moved.
      const hasMoved =
        isIn !== wasIn && (isIn || has(state.pending, WRITE) || has(before.pending, WRITE));
      if (hasMoved || membership.isAdded(row) || (left.size && left.has(row)))
        follow(row, wasIn, isIn);
    }),
  );
  subscription.add(
    listen(seams.accepted$, ({ row, operation }) => {
      if (operation.kind === 'create' && matches(row.view))
        membership.add(row, Infinity, 'created', operation.at);
    }),
  );
  subscription.add(
    listen(seams.settled$, ({ call: { row, operation, driver, origin }, answer, before }) => {
      const { kind, at } = operation;
      if (entered.size && entered.get(row) === Infinity) entered.set(row, savedAt(row));
      // The read after a lost answer tells whether that write has moved the row.
      if (!answer || (kind === 'read' && (origin !== 'doubt' || !before)) || kind === 'delete')
        return;
      const isCreate = kind === 'create';
      // A row that was not known before its edit may have been in the list all along, or have left it.
      if ((isCreate || !before) && matches(row.view)) {
        const since = isUnsaved(row, true) ? Infinity : table.tick();
        membership.add(row, since, isCreate ? 'created' : 'received', at);
      }
      // By the end of a bulk, the list may have gone to another page.
      if (isCreate || !(driver || list.mayRefill)) return;
      if (before && matches(before) === matches(row.state.confirmed)) return;
      if (driver) driver.atEnd(refill);
      else activity.afterStep(refill);
    }),
  );
  subscription.add(
    listen(seams.received$, ({ rows, since }) => {
      for (const row of rows)
        if (matches(row.view) && !membership.isShown(row)) membership.add(row, since, 'received');
    }),
  );

  const catchUp = (): void => {
    if (!hasQuery()) dropAdded(table, membership);
    for (const [row, at] of left) if (at === Infinity || at < membership.since) left.delete(row);
    for (const row of busyRows(table)) {
      const { pending, failures, confirmed, lag } = row.state;
      const isUnlisted = mayLag(row.state, membership.since) && !matches(lag?.before);
      if (isUnlisted && matches(row.view) && !membership.isShown(row))
        membership.add(row, membership.since, 'created');
      if ((pending || failures) && (confirmed || isDraft(row.state)))
        follow(row, matches(confirmed), matches(row.view));
    }
    revision.bump();
  };
  const readmit = (): void => {
    for (const [row, at] of entered) {
      if (at < membership.since || !matches(row.view)) entered.delete(row);
      else if (table.find(row.currentId) === row) membership.add(row, at, 'created');
    }
  };
  subscription.add(table.gone$.subscribe((row) => entered.delete(row)));
  subscription.add(
    listen(shown$, ([shown, fetched]) => {
      if (shown !== membership) return;
      catchUp();
      // An answer from the cache brings no set of rows. It is fetched again if a write came after it.
      if (fetched instanceof Set) readmit();
    }),
  );
  subscription.add(
    table.cleared$.subscribe(() => (left.clear(), entered.clear(), revision.bump())),
  );

  return {
    subscription,
    catchUp,
    refuses: ({ state }) => !matches(state.confirmed),
    leftElsewhere: computed(() => (revision.track(), left.size)),
  };
}
