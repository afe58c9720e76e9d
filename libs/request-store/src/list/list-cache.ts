import type { Observable } from 'rxjs';
import type { Outcome } from '../calls/outcome';
import type { RowList } from './membership';
import type { Table } from '../rows/table';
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

export function isSameTarget(a: Target, b: Target): boolean {
  return a.page === b.page && equal(a.query, b.query);
}

/** The entry that a list last asked for, and the one on its screen. They differ while it loads. */
export interface Showing {
  readonly current: Entry | undefined;
  readonly shown: Entry | undefined;
  readonly isFiltered: boolean;
}

/** Remembers answers by target, and forgets the least recently used. It needs no timer. */
export class ListCache {
  /** Least recently used first. */
  readonly entries = new Set<Entry>();
  readonly #table: Table;
  readonly #writes: Writes;
  readonly #lists: ReadonlySet<Showing>;
  readonly #settings: ListSettings;

  constructor(table: Table, writes: Writes, lists: ReadonlySet<Showing>, settings: ListSettings) {
    this.#table = table;
    this.#writes = writes;
    this.#lists = lists;
    this.#settings = settings;
    table.keepers.add((row) => {
      for (const { rows } of this.entries) if (rows.has(row)) return true;
      return false;
    });
    table.merged$.subscribe(([second, row]) => {
      for (const entry of this.entries) {
        if (entry.rows.has(second) && !entry.rows.has(row))
          entry.rows = new Set([...entry.rows].map((other) => (other === second ? row : other)));
      }
    });
    table.gone$.subscribe((row) => {
      for (const entry of this.entries) if (entry.rows.delete(row) && entry.total) entry.total--;
    });
  }

  obtain({ query, page }: Target): Entry {
    const entry = [...this.entries].find((known) => isSameTarget(known, { query, page })) ?? {
      query,
      page,
      rows: new Set(),
      total: undefined,
      since: 0,
      length: 0,
      answeredAt: 0,
      staleAt: 0,
    };
    this.entries.delete(entry);
    this.entries.add(entry);
    return entry;
  }

  /** Whether an entry has no answer that can be trusted, however recent. */
  isInvalid({ since, staleAt, isDue }: Entry): boolean {
    return since <= staleAt || !!isDue;
  }

  isStale(entry: Entry, list: Showing): boolean {
    const { writtenAt, reshapedAt, receivedAt } = this.#writes;
    // Writes move rows between lists and pages, which only a list that was showing it has followed.
    const shiftedAt = list.isFiltered ? Math.max(writtenAt, receivedAt) : reshapedAt;
    const hasShifted = entry !== list.shown && entry.since < shiftedAt;
    const isLive = entry !== list.shown && [...this.#lists].some(({ shown }) => shown === entry);
    const isOld = !isLive && Date.now() - entry.answeredAt >= (this.#settings.staleTime ?? 0);
    return hasShifted || isOld || this.isInvalid(entry);
  }

  /** Forgets the entries that no list uses, if they are empty, too many or `isUnwanted`. */
  trim(isUnwanted?: (entry: Entry) => boolean): void {
    const used = new Set([...this.#lists].flatMap(({ current, shown }) => [current, shown]));
    let excess =
      [...this.entries].filter(({ since }) => since).length - (this.#settings.cacheSize ?? 20);
    for (const entry of this.entries) {
      if (used.has(entry) || entry.flight) continue;
      if (entry.since && excess-- <= 0 && !isUnwanted?.(entry)) continue;
      this.entries.delete(entry);
      for (const row of entry.rows) this.#table.sweep(row);
    }
  }
}
