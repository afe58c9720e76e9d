import { computed, type Signal } from '@angular/core';
import { Subject } from 'rxjs';
import type { CoreParts } from '../calls/create-core';
import type { Seams } from '../calls/seams';
import { Revision } from '../rows/revision';
import type { TableRow } from '../rows/row';
import { isDraft, mayLag } from '../rows/row-state';
import { equal, isEmpty, keysOf } from '../rows/values';
import type { Table } from '../rows/table';

/** The rows that answered one query. */
export interface RowList {
  rows: Set<TableRow>;
  /** The server's count for the query, less the rows removed since. */
  total: number | undefined;
  /** When the read began, on the table's clock. */
  since: number;
  /** Its next answer leaves the added rows on screen. */
  keepsAdded?: boolean;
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
  readonly #added = new Map<
    TableRow,
    { at: number; readonly isNew: boolean; readonly isFirst: boolean }
  >();
  readonly #table: Table;
  /** Every list that is remembered, or undefined in a store that loads none. */
  #lists: ReadonlySet<RowList> | undefined;
  #shown: RowList | undefined;

  readonly rows: Signal<readonly TableRow[]> = computed(
    () => {
      this.#revision.track();
      const [first, last]: TableRow[][] = [[], []];
      for (const [row, { isFirst }] of this.#added) (isFirst ? first : last).push(row);
      return [...first.reverse(), ...this.listed, ...last].filter((row) => row.view);
    },
    { equal: (a, b) => a.length === b.length && a.every((row, index) => row === b[index]) },
  );

  readonly total: Signal<number> = computed(() => {
    this.#revision.track();
    const shown = this.#shown;
    if (shown?.total === undefined) return this.rows().length;
    // A received row may be one that the server's total already counts; so is one created before it.
    const received = [...this.#added].filter(
      ([row, { isNew, at }]) => row.view && (!isNew || (at < shown.since && !isDraft(row.state))),
    ).length;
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
      if (operation.kind === 'create') this.add(row, order, 'created', operation.at);
    });
    settled$.subscribe(({ call: { operation, row }, outcome }) => {
      if (outcome.kind !== 'succeeded') return;
      if (operation.kind === 'create') this.add(row, table.tick(), 'created', operation.at);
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

  /** Puts a row at the start or the end, unless it is on screen. Reads that began before `at` leave it there. */
  add(row: TableRow, at: number, origin: 'created' | 'received', place?: 'start' | 'end'): void {
    const known = this.#added.get(row);
    if (known) known.at = at;
    if (this.isShown(row)) return;
    this.#added.set(row, { at, isNew: origin === 'created', isFirst: place === 'start' });
    this.#revision.bump();
  }

  /** Shows a list in place of the added rows that it is new enough to speak for. */
  show(list: RowList | undefined, fetched: Iterable<TableRow>): void {
    this.#shown = list;
    this.#revision.bump();
    for (const [row, { at }] of this.#added) {
      if (!this.#isDisplaced(row, at, list)) continue;
      this.#added.delete(row);
      // The list has the entity under its real id, so no read need look for it.
      if (!row.hasServerId) this.#table.commit(row, { ...row.state, lag: undefined, staleAt: 0 });
      this.#table.sweep(row);
    }
    this.shown$.next(fetched);
  }

  #isDisplaced(row: TableRow, at: number, list: RowList | undefined): boolean {
    const { state } = row;
    if (list?.rows.has(row)) return true;
    if (isDraft(state) || at >= (list?.since ?? Infinity)) return false;
    if (!list || !(list.keepsAdded || mayLag(state, list.since))) return true;
    // A create that was answered with no id can only be told by its fields.
    const draft = row.hasServerId ? undefined : state.confirmed;
    if (!draft || !mayLag(state, list.since)) return !!draft;
    const views = [...list.rows].map(({ view }) => view);
    // A list may leave out details and empty fields.
    const keys = keysOf(draft).filter(
      (key) =>
        draft[key] !== row.currentId &&
        !isEmpty(draft[key]) &&
        views.some((view) => view?.[key] !== undefined),
    );
    return (
      keys.length > 0 && views.some((view) => keys.every((key) => equal(draft[key], view?.[key])))
    );
  }

  #remove(row: TableRow): void {
    if (this.isShown(row)) this.#revision.bump();
    this.#added.delete(row);
    for (const list of this.#lists ?? []) if (list.rows.delete(row) && list.total) list.total--;
  }
}
