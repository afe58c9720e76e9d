import type { Observable } from 'rxjs';
import type { Outcome } from '../calls/outcome';
import type { RowList } from './membership';
import type { Table } from '../rows/table';
import { equal } from '../rows/values';
import type { Writes } from './follow-writes';
import type { Cursor } from './page';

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

/** What is known of one target. `since` is 0 until its first answer. */
export interface Entry extends Target, RowList {
  /** The cursors that `loadMore` has used. */
  cursors: Cursor[];
  next?: Cursor;
  /** When the answer came, on the wall clock. */
  answeredAt: number;
  /** When it was last invalidated, on the table's clock. */
  staleAt: number;
  /** A fetch was called for, and none has been answered since. */
  isDue?: boolean;
  flight?: Flight;
  last?: { readonly operation: string; readonly outcome: Outcome };
}

export function isSameTarget(a: Target, b: Target): boolean {
  return a.page === b.page && equal(a.query, b.query);
}

/** Remembers answers by target, and forgets the least recently used. It needs no timer. */
export class ListCache {
  /** The entry that was last asked for, and the one on screen. They differ while it loads. */
  current: Entry | undefined;
  shown: Entry | undefined;
  /** Least recently used first. */
  readonly entries = new Set<Entry>();
  readonly #table: Pick<Table, 'sweep'>;
  readonly #writes: Writes;
  readonly #size: number;
  readonly #staleTime: number;

  constructor(table: Pick<Table, 'sweep'>, writes: Writes, size: number, staleTime: number) {
    this.#table = table;
    this.#writes = writes;
    this.#size = size;
    this.#staleTime = staleTime;
  }

  obtain({ query, page }: Target): Entry {
    const entry = [...this.entries].find((known) => isSameTarget(known, { query, page })) ?? {
      query,
      page,
      rows: new Set(),
      total: undefined,
      since: 0,
      cursors: [],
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

  isStale(entry: Entry): boolean {
    // A create or delete moves rows between pages, which the list on screen alone has followed.
    const hasShifted = entry !== this.shown && entry.since < this.#writes.reshapedAt;
    return hasShifted || this.isInvalid(entry) || Date.now() - entry.answeredAt >= this.#staleTime;
  }

  trim(): void {
    let excess = [...this.entries].filter(({ since }) => since).length - this.#size;
    for (const entry of this.entries) {
      if (entry === this.current || entry === this.shown || entry.flight) continue;
      if (entry.since && excess-- <= 0) continue;
      this.entries.delete(entry);
      for (const row of entry.rows) this.#table.sweep(row);
    }
  }
}
