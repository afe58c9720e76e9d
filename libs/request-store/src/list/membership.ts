import { computed, type Signal } from '@angular/core';
import { Subject } from 'rxjs';
import type { CoreParts } from '../calls/create-core';
import type { Seams } from '../calls/seams';
import { Revision } from '../rows/revision';
import type { TableRow } from '../rows/row';
import { isDraft } from '../rows/row-state';
import type { Table } from '../rows/table';

/** The rows that answered one query. */
export interface RowList {
  rows: Set<TableRow>;
  /** The server's count for the query, less the rows removed since. */
  total: number | undefined;
  /** When the read began, on the table's clock. */
  since: number;
}

/** What the parts of a list pick from. */
export interface ListParts extends CoreParts {
  readonly membership: Membership;
}

/** Which rows are on screen, and in what order: the shown list, then the rows added since. */
export class Membership {
  /** Fires when a list goes on screen or grows, with the rows that were just fetched. */
  readonly shown$ = new Subject<Iterable<TableRow>>();
  readonly #revision = new Revision();
  readonly #added = new Map<TableRow, { at: number; readonly isNew: boolean }>();
  readonly #table: Table;
  /** Every list that is remembered, or undefined in a store that loads none. */
  #lists: ReadonlySet<RowList> | undefined;
  #shown: RowList | undefined;

  readonly rows: Signal<readonly TableRow[]> = computed(
    () => {
      this.#revision.track();
      return [...this.listed, ...this.#added.keys()].filter((row) => row.view);
    },
    { equal: (a, b) => a.length === b.length && a.every((row, index) => row === b[index]) },
  );

  readonly total: Signal<number> = computed(() => {
    this.#revision.track();
    const shown = this.#shown;
    if (shown?.total === undefined) return this.rows().length;
    // A received row may be one that the server's total already counts; a created one is not.
    const received = [...this.#added].filter(([row, { isNew }]) => row.view && !isNew).length;
    return Math.max(0, shown.total - shown.rows.size + this.rows().length - received);
  });

  constructor(table: Table, { accepted$, settled$ }: Pick<Seams, 'accepted$' | 'settled$'>) {
    this.#table = table;
    table.keepers.add((row) => {
      if (this.isShown(row)) return true;
      for (const list of this.#lists ?? []) if (list.rows.has(row)) return true;
      return false;
    });
    table.changed$.subscribe(({ row, viewBefore }) => {
      if (!viewBefore !== !row.view && this.isShown(row)) this.#revision.bump();
    });
    table.gone$.subscribe((row) => this.#remove(row));
    accepted$.subscribe(({ operation, row, order }) => {
      if (operation.kind === 'create') this.add(row, order, 'created');
    });
    settled$.subscribe(({ call: { operation, row }, outcome }) => {
      if (outcome.kind !== 'succeeded') return;
      if (operation.kind === 'create') this.add(row, table.tick(), 'created');
      // With no list to say which rows belong on screen, all do.
      else if (!this.#lists && row.state.confirmed) this.add(row, table.tick(), 'received');
    });
  }

  /** The rows of the list on screen. */
  get listed(): Iterable<TableRow> {
    return this.#shown?.rows ?? [];
  }

  /** Keeps the rows of these lists in the table, and takes deleted rows out of them. */
  follow(lists: ReadonlySet<RowList>): void {
    this.#lists = lists;
  }

  isShown(row: TableRow): boolean {
    return !!this.#shown?.rows.has(row) || this.#added.has(row);
  }

  isCreated(row: TableRow): boolean {
    return !!this.#added.get(row)?.isNew;
  }

  /** Puts a row at the end, unless it is on screen. Reads that began before `at` leave it there. */
  add(row: TableRow, at: number, origin: 'created' | 'received'): void {
    const known = this.#added.get(row);
    if (known) known.at = at;
    if (this.isShown(row)) return;
    this.#added.set(row, { at, isNew: origin === 'created' });
    this.#revision.bump();
  }

  /** Shows a list in place of the added rows that it is new enough to speak for. */
  show(list: RowList | undefined, fetched: Iterable<TableRow>): void {
    this.#shown = list;
    this.#revision.bump();
    for (const [row, { at }] of this.#added) {
      if (!list?.rows.has(row) && (at >= (list?.since ?? Infinity) || isDraft(row.state))) continue;
      this.#added.delete(row);
      this.#table.sweep(row);
    }
    this.shown$.next(fetched);
  }

  #remove(row: TableRow): void {
    if (this.isShown(row)) this.#revision.bump();
    this.#added.delete(row);
    for (const list of this.#lists ?? []) if (list.rows.delete(row) && list.total) list.total--;
  }
}
