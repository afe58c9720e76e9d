import { Subject } from 'rxjs';
import { WRITE } from './marks';
import { Revision } from './revision';
import { type DraftIds, TableRow } from './row';
import { BLANK, type EntityId, isDraft, type RowState } from './row-state';
import { type CompareVersions, type Cover, lose, see } from './server-values';
import type { Fields } from './values';
import { viewOf } from './view';
import { has } from './work-tree';

/** How many rows that were read by id stay in the table with nothing else to keep them. */
const PINNED_ROWS = 1000;
/** How many temporary ids still stand for their real ones after their creates have succeeded. */
export const REMEMBERED_DRAFTS = 10_000;

/** Makes one key of `1` and `"1"`: the number, so that number ids need no string of their own. */
function keyOf(id: EntityId): EntityId {
  return typeof id === 'string' && String(Number(id)) === id ? Number(id) : id;
}

/** A row's state or id has changed. The row has the new values. */
export interface RowChange {
  readonly row: TableRow;
  readonly before: RowState;
  readonly viewBefore: Fields | undefined;
}

export interface Ingested {
  /** The rows that exist. */
  readonly rows: Set<TableRow>;
  /** How many of the read's rows have been deleted since. */
  readonly gone: number;
}

/** Holds one row for each id, for as long as something keeps it. */
export class Table {
  /** Seam: a row changed. */
  readonly changed$ = new Subject<RowChange>();
  /** Seam: a row has come to have a value to show, or has ceased to. */
  readonly toggled$ = new Subject<TableRow>();
  /** Seam: a row turned out not to exist. It may be told more than once. */
  readonly gone$ = new Subject<TableRow>();
  /** Seam: a row that had a value is about to go, and no delete of the store's is the known cause. */
  readonly evicting$ = new Subject<TableRow>();
  /** Seam: a row turned out to be a second one of another, which takes its place. It is gone next. */
  readonly merged$ = new Subject<readonly [second: TableRow, row: TableRow]>();
  /** Seam: an idle row stays while one of these wants it. Call `sweep` on letting go of a row. */
  readonly keepers = new Set<(row: TableRow) => boolean>();
  /** Seam: the table was emptied. Forget everything from before. */
  readonly cleared$ = new Subject<void>();
  /** Seam: the id that another one stands for, where the table has no row under that. */
  realIdOf: ((id: EntityId) => EntityId | undefined) | undefined;
  readonly #clearings = new Revision();
  #clearedAt = 0;
  readonly #byId = new Map<EntityId, TableRow>();
  /** The real ids of created rows that were released, and may be listed again. */
  readonly #realIds = new Map<EntityId, EntityId>();
  readonly #arrivals = new Revision();
  /** The rows that were read by id, oldest first. */
  readonly pinned = new Set<TableRow>();
  /** When each request that may yet name any row began; oldest first. */
  readonly #watches = new Set<number>();
  /** Rows kept only so that those requests cannot bring back an older value. */
  readonly #lingering = new Set<TableRow>();
  /** From the marker that a changed id leaves behind to the row, for reads that still use that id. */
  readonly #moved = new WeakMap<TableRow, TableRow>();
  #clock = 0;
  #lastKey = 0;
  readonly #isPaused: () => boolean;

  constructor(
    /** Undefined where there is none, as in a draft. */
    readonly idOf: (entity: unknown) => EntityId | undefined,
    readonly compare: CompareVersions,
    isPaused: () => boolean,
    readonly hasReadLag: boolean,
  ) {
    this.#isPaused = isPaused;
  }

  /** A logical clock: it tells what came first, whatever the system clock does. */
  tick(): number {
    return ++this.#clock;
  }

  /** When the table was last emptied. What was asked for before that must not enter it. */
  get clearedAt(): number {
    return this.#clearedAt;
  }

  /** Makes a reactive reader run again when the table is emptied. */
  trackClearing(): void {
    this.#clearings.track();
  }

  /** Drops every row. The caller has ended their work. */
  clear(): void {
    const rows = this.rows();
    this.#clearedAt = this.tick();
    for (const kept of [this.#byId, this.#realIds, this.pinned, this.#lingering]) kept.clear();
    for (const row of rows) {
      this.commit(row, BLANK);
      this.gone$.next(row);
      row.setId(row.currentId);
    }
    this.#clearings.bump();
    this.cleared$.next();
  }

  rows(): TableRow[] {
    return [...new Set(this.#byId.values())];
  }

  find(id: EntityId): TableRow | undefined {
    const row = this.#byId.get(keyOf(id));
    if (row || typeof id !== 'string') return row;
    const real = this.#realIds.get(id) ?? this.realIdOf?.(id);
    return real === undefined || real === id ? row : this.find(real);
  }

  /** `find` for reactive readers: they run again when the id comes to mean another row, or none. */
  track(id: EntityId): TableRow | undefined {
    const row = this.find(id);
    if (row) row.id();
    else this.#arrivals.track();
    return row;
  }

  obtain(id: EntityId, draft?: DraftIds): TableRow {
    let row = this.find(id);
    if (!row) this.#enter(id, (row = new TableRow(++this.#lastKey, id, this.#isPaused, draft)));
    return row;
  }

  /** Pass `view` where the change cannot have touched it. */
  commit(row: TableRow, state: RowState, view = viewOf(state)): void {
    const change = { row, before: row.state, viewBefore: row.view };
    row.set(state, view);
    this.changed$.next(change);
    // No list holds a row that is new to the table, so a load need not tell every list of every row.
    if (!view !== !change.viewBefore && change.before !== BLANK) this.toggled$.next(row);
  }

  /** Takes in entities from a read that began at `since`. */
  ingest(
    entities: readonly Fields[],
    since: number,
    coverOf: (state: RowState, entity: Fields) => Cover,
  ): Ingested {
    const listed = entities.map((entity) => {
      const id = this.idOf(entity) as EntityId;
      const row = this.obtain(id);
      if (id !== row.currentId && String(id) === String(row.currentId)) this.#setId(row, id);
      return row;
    });
    const rows = new Set(listed);
    // A duplicate keeps its first place, and gives its last value.
    const lastPlaces =
      rows.size < listed.length && new Map(listed.map((row, index) => [row, index]));
    listed.forEach((row, index) => {
      if (lastPlaces && lastPlaces.get(row) !== index) return;
      const entity = entities[index];
      this.commit(row, see(row.state, entity, coverOf(row.state, entity), since, this.compare));
    });
    if (listed.every((row) => row.state.confirmed)) return { rows, gone: 0 };
    const holders = listed.map((row) => (row.state.confirmed ? row : this.#moved.get(row)));
    const left = new Set(holders.filter((row): row is TableRow => !!row?.state.confirmed));
    return { rows: left, gone: rows.size - left.size };
  }

  evict(id: EntityId, since: number): void {
    const row = this.obtain(id);
    if (since > row.state.freshAt) {
      if (row.state.confirmed) this.evicting$.next(row);
      this.commit(row, lose(row.state, since));
    }
    this.sweep(row);
  }

  /**
   * Files a row under the id that the server gave it; the caller deals with any row that was there.
   * An id that a draft only proposed says nothing about the server's row of that id.
   */
  rename(row: TableRow, id: EntityId, oldIdWas: 'proposed' | 'real'): void {
    const { currentId: oldId, hasServerId } = row;
    if (this.pinned.delete(this.find(id) as TableRow)) this.pinned.add(row);
    this.#enter(id, row);
    this.#setId(row, id);
    if (String(oldId) === String(id) || !hasServerId) return;
    this.#byId.delete(keyOf(oldId));
    if (oldIdWas === 'proposed') return;
    this.#moved.set(this.obtain(oldId), row);
    this.evict(oldId, this.tick());
  }

  /** Keeps a row that was read by id, and lets go of the oldest one beyond the bound. */
  pin(row: TableRow): void {
    const { pinned } = this;
    pinned.delete(row);
    pinned.add(row);
    if (pinned.size <= PINNED_ROWS) return;
    const [oldest] = pinned;
    pinned.delete(oldest);
    this.sweep(oldest);
  }

  /** Call before a request that may name any row, and `unwatch` once its answer is applied. */
  watch(): number {
    const since = this.tick();
    this.#watches.add(since);
    return since;
  }

  unwatch(since: number): void {
    this.#watches.delete(since);
    for (const row of this.#lingering) {
      if (this.#isWatched(row)) break;
      this.#lingering.delete(row);
      this.sweep(row);
    }
  }

  /** Tells of a row that no longer exists, and releases one that nothing keeps. */
  sweep(row: TableRow): void {
    const { state } = row;
    if (!state.confirmed && !isDraft(state)) {
      this.gone$.next(row);
      if (!state.failures) this.pinned.delete(row);
    }
    if (state.pending || has(state.failures, WRITE) || this.pinned.has(row)) return;
    for (const keeps of this.keepers) if (keeps(row)) return;
    if (this.#isWatched(row)) return void this.#lingering.add(row);
    if (row.draft && row.hasServerId && state.confirmed) this.#remember(row, row.draft);
    for (const id of [row.currentId, row.draft?.temporaryId]) {
      if (id !== undefined && this.find(id) === row) this.#byId.delete(keyOf(id));
    }
    row.setId(row.currentId);
  }

  #remember({ currentId }: TableRow, { temporaryId }: DraftIds): void {
    const [oldest] = this.#realIds.set(temporaryId, currentId).keys();
    if (this.#realIds.size > REMEMBERED_DRAFTS) this.#realIds.delete(oldest);
  }

  #isWatched({ state }: TableRow): boolean {
    const [oldest = Infinity] = this.#watches;
    return oldest < Math.max(state.freshAt, state.staleAt, state.lag?.until ?? 0);
  }

  #setId(row: TableRow, id: EntityId): void {
    row.setId(id);
    this.commit(row, row.state);
  }

  #enter(id: EntityId, row: TableRow): void {
    this.#byId.set(keyOf(id), row);
    this.#arrivals.bump();
  }
}
