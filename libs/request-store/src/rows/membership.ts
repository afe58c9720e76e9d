import { computed, type Signal } from '@angular/core';
import { Revision } from './revision';
import type { TableRow } from './row';
import { isDraft } from './row-state';

/** The rows that answered one query. */
export interface RowList {
  rows: Set<TableRow>;
  /** The server's count for the query, less the rows removed since. */
  total: number | undefined;
  /** When the read began, on the table's clock. */
  since: number;
}

/** Which rows are on screen, and in what order: the shown list, then the rows added since. */
export class Membership {
  /** Every list that is remembered. Their rows stay in the table. */
  readonly lists = new Set<RowList>();
  readonly revision = new Revision();
  shown: RowList | undefined;
  private readonly added = new Map<TableRow, { at: number; readonly isNew: boolean }>();

  readonly rows: Signal<readonly TableRow[]> = computed(
    () => {
      this.revision.track();
      return [...(this.shown?.rows ?? []), ...this.added.keys()].filter((row) => row.view);
    },
    { equal: (a, b) => a.length === b.length && a.every((row, index) => row === b[index]) },
  );

  readonly total: Signal<number> = computed(() => {
    this.revision.track();
    if (this.shown?.total === undefined) return this.rows().length;
    // A received row may be one that the server's total already counts; a created one is not.
    const received = [...this.added].filter(([row, { isNew }]) => row.view && !isNew).length;
    return Math.max(0, this.shown.total - this.shown.rows.size + this.rows().length - received);
  });

  isShown(row: TableRow): boolean {
    return !!this.shown?.rows.has(row) || this.added.has(row);
  }

  isCreated(row: TableRow): boolean {
    return !!this.added.get(row)?.isNew;
  }

  refersTo(row: TableRow): boolean {
    return this.isShown(row) || [...this.lists].some((list) => list.rows.has(row));
  }

  /** Puts a row at the end, unless it is on screen. Reads that began before `at` leave it there. */
  add(row: TableRow, at: number, origin: 'created' | 'received'): void {
    const known = this.added.get(row);
    if (known) known.at = at;
    if (this.isShown(row)) return;
    this.added.set(row, { at, isNew: origin === 'created' });
    this.revision.bump();
  }

  remove(row: TableRow): void {
    if (this.isShown(row)) this.revision.bump();
    this.added.delete(row);
    for (const list of this.lists) {
      if (list.rows.delete(row) && list.total) list.total--;
    }
  }

  /** Shows a list, and returns the added rows that it displaced. */
  show(list: RowList | undefined, now: number): TableRow[] {
    this.shown = list;
    this.revision.bump();
    const displaced = [...this.added]
      .filter(
        ([row, { at }]) =>
          list?.rows.has(row) || (at < (list?.since ?? now) && !isDraft(row.state)),
      )
      .map(([row]) => row);
    for (const row of displaced) this.added.delete(row);
    return displaced;
  }
}
