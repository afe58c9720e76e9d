import { computed, type Signal } from '@angular/core';
import type { Subject, Subscription } from 'rxjs';
import type { CoreParts } from '../calls/create-core';
import { DELETE } from '../rows/marks';
import { Revision } from '../rows/revision';
import type { TableRow } from '../rows/row';
import { isDraft, mayLag } from '../rows/row-state';
import { areSameItems, equal, isEmpty, keysOf } from '../rows/values';
import { has } from '../rows/work-tree';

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
  /** That of the store's own list, and those of all its lists. */
  readonly membership: Membership;
  readonly memberships: Set<Membership>;
  /** Fires when a list goes on screen or grows, with the rows that were just fetched. */
  readonly shown$: Subject<[Membership, Iterable<TableRow>]>;
}

/** A row that has joined a list since its answer. */
interface Added {
  /** Reads that began before this leave it there. */
  at: number;
  /** Whether the server's total may lack it. */
  isNew: boolean;
  readonly isFirst: boolean;
  /** Whether the list has the query again under which the row joined it. */
  isAtHome?: () => boolean;
  /** Another query's answer is on screen. */
  isAway?: boolean;
}

type Needs = Pick<ListParts, 'table' | 'memberships' | 'shown$'>;

/** Which rows one list has on screen, and in what order: those of its answer, then the rows added since. */
export class Membership {
  readonly revision = new Revision();
  /** Oldest first. */
  readonly added = new Map<TableRow, Added>();
  readonly #parts: Needs;
  protected readonly life: Subscription;
  protected shown: RowList | undefined;
  /** Whether anything has ever read `rows`. */
  isRead?: boolean;
  /** Makes a test for "the query is what it is now". For a list that cannot tell which rows fit another. */
  markQuery?: () => (() => boolean) | undefined;

  readonly rows: Signal<readonly TableRow[]> = computed(
    () => {
      this.revision.track();
      this.isRead = true;
      const [first, last]: TableRow[][] = [[], []];
      for (const [row, { isFirst, isAway }] of this.added)
        if (!isAway) (isFirst ? first : last).push(row);
      // A created row that has taken over a listed one keeps its own place.
      const listed = [...this.listed].filter((row) => !this.added.size || !this.added.has(row));
      return [...first.reverse(), ...listed, ...last].filter((row) => row.view);
    },
    { equal: areSameItems },
  );

  constructor(parts: Needs) {
    const { table, memberships } = (this.#parts = parts);
    memberships.add(this);
    table.keepers.add(this.isShown);
    this.life = table.toggled$.subscribe((row) => this.isShown(row) && this.revision.bump());
    this.life.add(table.merged$.subscribe(([second, row]) => this.#takeOver(second, row)));
    this.life.add(table.gone$.subscribe((row) => this.added.delete(row)));
  }

  /** The rows of the answer on screen. */
  get listed(): Iterable<TableRow> {
    return this.shown?.rows ?? [];
  }

  /** The server's total, adjusted for `rows` being on screen and for `left` others having gone. */
  totalOf(rows: readonly TableRow[], left = 0): number {
    this.revision.track();
    const shown = this.shown;
    if (shown?.total === undefined) return rows.length;
    // A received row may be one that the server's total already counts; so is one created before it.
    const isCounted = (row: TableRow): boolean =>
      this.added.has(row) && !this.isNewSince(row, shown.since);
    const counted = this.added.size && rows.filter(isCounted).length;
    const elsewhere = shown.total - shown.rows.size;
    // An answer may already lack a row whose save is not confirmed yet.
    const gone = Math.min(left, Math.max(0, elsewhere));
    // A total cannot count more of the added rows than it has on other pages.
    return Math.max(0, Math.max(Math.min(elsewhere, 0), elsewhere - gone - counted) + rows.length);
  }

  readonly isShown = (row: TableRow): boolean => !!this.shown?.rows.has(row) || this.added.has(row);

  /** Whether only an answer can tell if a written row belongs here. */
  mayLack(row: TableRow): boolean {
    return !this.isShown(row) || !!this.added.get(row)?.isAway;
  }

  shows(list: RowList): boolean {
    return this.shown === list;
  }

  /** Whether a row was made, or has entered, too late for an answer asked for at `since`. */
  isNewSince(row: TableRow, since: number): boolean {
    const added = this.added.get(row);
    return !!added?.isNew && (added.at >= since || isDraft(row.state));
  }

  /** Puts a row at the start or the end, unless it is on screen. Reads that began before `at` leave it there. */
  add(row: TableRow, at: number, origin: 'created' | 'received', place?: 'start' | 'end'): void {
    const known = this.added.get(row);
    if (known) known.at = at;
    if (this.isShown(row)) return;
    this.added.set(row, {
      at,
      isNew: origin === 'created',
      isFirst: place === 'start',
      isAtHome: this.markQuery?.(),
    });
    this.revision.bump();
  }

  /** Shows a list in place of the added rows that it is new enough to speak for. */
  show(list: RowList | undefined, fetched: Iterable<TableRow>): void {
    const { table, shown$ } = this.#parts;
    this.shown = list;
    this.revision.bump();
    for (const [row, added] of this.added) {
      // A row from before the first load belongs to that.
      added.isAway = (added.isAtHome ??= this.markQuery?.())?.() === false;
      if (!this.#isDisplaced(row, added.at, list)) continue;
      this.added.delete(row);
      // The list has the entity under its real id, so no read need look for it.
      if (!row.hasServerId) table.commit(row, { ...row.state, lag: undefined, staleAt: 0 });
      table.sweep(row);
    }
    shown$.next([this, fetched]);
  }

  /** In each answer, the cache puts the row in the second one's place. */
  #takeOver(second: TableRow, row: TableRow): void {
    const added = this.added.get(second);
    if (added && !this.isShown(row)) this.added.set(row, added);
    this.revision.bump();
  }

  #isDisplaced(row: TableRow, at: number, list: RowList | undefined): boolean {
    const { state } = row;
    if (list?.rows.has(row)) return true;
    if (isDraft(state) || at >= (list?.since ?? Infinity)) return false;
    const mayBeDeleted = state.staleAt && has(state.failures, DELETE);
    if (!list || !((list.keepsAdded && !mayBeDeleted) || mayLag(state, list.since))) return true;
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
}
