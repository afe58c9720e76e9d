import type { Observable } from 'rxjs';
import type { Outcome } from '../calls/outcome';
import type { RowList } from './membership';
import type { Table } from '../rows/table';
import type { TableRow } from '../rows/row';
import { equal, type Fields } from '../rows/values';
import type { Writes } from './follow-writes';
import type { ListSettings } from './list-options';
import type { Cursor, Page } from './page';

/** What to show: a query and one of its numbered pages. */
export interface Target {
  readonly query: unknown;
  readonly page: number;
}

/** The one fetch that is running for an entry. */
export interface Flight {
  readonly operation: string;
  readonly since: number;
  readonly outcome$: Observable<Outcome>;
  isRetrying?: boolean;
}

export interface Fetched extends Page<Fields> {
  /** Every cursor used up to and including this page. */
  readonly cursors: Cursor[];
  /** When it was asked for, on the table's clock. */
  readonly askedAt: number;
}

/** What is known of one target. `since` is 0 until its first answer. */
export interface Entry extends Target, RowList {
  /** The lists that show it or have asked for it. */
  readonly lists: Set<Showing>;
  /** What its last page said, and how many entities the first had. */
  end?: Omit<Fetched, 'items'>;
  length: number;
  /** When the answer came, on the wall clock. */
  answeredAt: number;
  /** When it was last invalidated, on the table's clock. */
  staleAt: number;
  /** A fetch was called for, and none has been answered since. */
  isDue?: boolean;
  /** It lay past the end, so the list went back from it. */
  isLeft?: boolean;
  flight?: Flight;
  last?: { readonly operation: string; readonly outcome: Outcome };
}

/** Whether an entry has no answer that can be trusted, however recent. */
export function isInvalid({ since, staleAt, isDue }: Entry): boolean {
  return since <= staleAt || !!isDue;
}

export function isSameTarget(a: Target, b: Target): boolean {
  return a.page === b.page && equal(a.query, b.query);
}

/** A list, as the entries that it uses know it. */
export interface Showing {
  /** The entry that it last asked for, and the one on its screen. They differ while it loads. */
  readonly current: Entry | undefined;
  readonly shown: Entry | undefined;
  onFetch(entry: Entry, rows?: Iterable<TableRow>): void;
}

export interface Entries extends Set<Entry> {
  /** Those whose query may equal this one. */
  alike?(query: unknown): Iterable<Entry>;
}

/** Remembers answers by target, and forgets the least recently used. It needs no timer. */
export class ListCache {
  /** `injectList` replaces it by one that is indexed by query. */
  entries: Entries = new Set();
  readonly #answered = new Set<Entry>();
  /** The answered entries that no list or fetch uses, least recently used first. */
  readonly #idle = new Set<Entry>();
  readonly #table: Table;
  readonly #writes: Writes;
  readonly #settings: ListSettings;

  constructor(table: Table, writes: Writes, settings: ListSettings) {
    this.#table = table;
    this.#writes = writes;
    this.#settings = settings;
    table.keepers.add((row) => {
      for (const { rows } of this.#answered) if (rows.has(row)) return true;
      return false;
    });
    table.merged$.subscribe(([second, row]) => {
      for (const entry of this.#answered) {
        if (entry.rows.has(second) && !entry.rows.has(row))
          entry.rows = new Set([...entry.rows].map((other) => (other === second ? row : other)));
      }
    });
    table.gone$.subscribe((row) => {
      for (const entry of this.#answered) if (entry.rows.delete(row) && entry.total) entry.total--;
    });
  }

  find(target: Target): Entry | undefined {
    const { entries } = this;
    return [...(entries.alike?.(target.query) ?? entries)].find((known) =>
      isSameTarget(known, target),
    );
  }

  /** A new entry is remembered from its first `review`. */
  obtain({ query, page }: Target): Entry {
    return (
      this.find({ query, page }) ?? {
        query,
        page,
        lists: new Set(),
        rows: new Set(),
        total: undefined,
        since: 0,
        length: 0,
        answeredAt: 0,
        staleAt: 0,
      }
    );
  }

  isStale(entry: Entry, list: Showing): boolean {
    const { writtenAt, receivedAt } = this.#writes;
    const isAway = entry !== list.shown;
    // Any change may move a row between lists and pages: only the server knows what a query means.
    const hasShifted = isAway && entry.since < Math.max(writtenAt, receivedAt);
    const isLive = isAway && [...entry.lists].some(({ shown }) => shown === entry);
    const isOld = !isLive && Date.now() - entry.answeredAt >= (this.#settings.staleTime ?? 0);
    return hasShifted || isOld || isInvalid(entry);
  }

  /** Call it when an entry was used, answered or let go. It forgets those that are empty or too many. */
  review(entry: Entry): void {
    const isUsed = entry.lists.size || entry.flight;
    this.#file(entry, !!(isUsed || entry.since));
    if (entry.since && !isUsed) this.#idle.add(entry);
    for (const oldest of this.#idle) {
      if (this.#answered.size <= (this.#settings.cacheSize ?? 20)) break;
      this.#file(oldest, false);
      for (const row of oldest.rows) this.#table.sweep(row);
    }
  }

  clear(): void {
    for (const entry of this.entries) this.#file(entry, false);
  }

  #file(entry: Entry, isKept: boolean): void {
    if (isKept) this.entries.add(entry);
    else this.entries.delete(entry);
    if (isKept && entry.since) this.#answered.add(entry);
    else this.#answered.delete(entry);
    this.#idle.delete(entry);
  }
}
