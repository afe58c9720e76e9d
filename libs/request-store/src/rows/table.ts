import { Membership, type RowList } from './membership';
import type { PayloadReader } from './payload';
import { Revision } from './revision';
import { TableRow } from './row';
import {
  type EntityId,
  type Fields,
  isDraft,
  isWrite,
  type Kind,
  type RowState,
  viewOf,
} from './row-state';
import { type CompareVersions, lose, see } from './server-values';

/** How many rows that were read by id stay in the table with no list to hold them. */
const PINNED_ROWS = 1000;

/** Makes one key of `1` and `"1"`: the number, so that number ids need no string of their own. */
function keyOf(id: EntityId): EntityId {
  return typeof id === 'string' && String(Number(id)) === id ? Number(id) : id;
}

export interface Ingested {
  /** The rows that exist. */
  readonly rows: Set<TableRow>;
  /** How many of the read's rows have been deleted since. */
  readonly gone: number;
  /** The rows that the read has put in doubt. */
  readonly doubted: readonly TableRow[];
}

/** Holds one row for each id, for as long as something refers to it. */
export class Table {
  readonly membership = new Membership();
  readonly failing = new Set<TableRow>();
  readonly failingRevision = new Revision();
  /** When a write last reached the server, or may have; and when one last added or removed a row. */
  writtenAt = 0;
  reshapedAt = 0;
  private readonly byId = new Map<EntityId, TableRow>();
  private readonly arrivals = new Revision();
  private readonly pinned = new Set<TableRow>();
  /** When each request that may yet name any row began; oldest first. */
  private readonly watches = new Set<number>();
  /** Rows kept only so that those requests cannot bring back an older value. */
  private readonly lingering = new Set<TableRow>();
  /** From the marker that a changed id leaves behind to the row, for reads that still use that id. */
  private readonly moved = new WeakMap<TableRow, TableRow>();
  private clock = 0;
  private lastKey = 0;

  constructor(
    readonly payload: PayloadReader,
    readonly compare: CompareVersions,
    private readonly isPaused: () => boolean,
  ) {}

  /** A logical clock: it tells what came first, whatever the system clock does. */
  tick(): number {
    return ++this.clock;
  }

  find(id: EntityId): TableRow | undefined {
    return this.byId.get(keyOf(id));
  }

  /** `find` for reactive readers: they run again when the id comes to mean another row, or none. */
  track(id: EntityId): TableRow | undefined {
    const row = this.find(id);
    if (row) row.id();
    else this.arrivals.track();
    return row;
  }

  obtain(id: EntityId): TableRow {
    let row = this.find(id);
    if (!row) this.enter(id, (row = new TableRow(++this.lastKey, id, this.isPaused)));
    return row;
  }

  commit(row: TableRow, state: RowState): void {
    const {
      view: before,
      state: { failures },
    } = row;
    row.set(state, viewOf(state));
    if (!before !== !row.view && this.membership.isShown(row)) this.membership.revision.bump();
    if (failures === state.failures) return;
    if (state.failures.length) this.failing.add(row);
    else this.failing.delete(row);
    this.failingRevision.bump();
  }

  /** Takes in whole entities from a read that began at `since`. */
  ingest(entities: readonly Fields[], since: number): Ingested {
    // A Map keeps a duplicate's first place and last value.
    const latest = new Map<TableRow, Fields>();
    for (const entity of entities)
      latest.set(this.obtain(this.payload.idOf(entity) as EntityId), entity);
    const rows = new Set<TableRow>();
    const doubted: TableRow[] = [];
    for (const [row, entity] of latest) {
      const state = see(row.state, entity, since, this.compare);
      if (state.staleAt && !row.state.staleAt) doubted.push(row);
      this.commit(row, state);
      const holder = row.state.confirmed ? row : this.moved.get(row);
      if (holder?.state.confirmed) rows.add(holder);
      const id = this.payload.idOf(entity) as EntityId;
      if (id !== row.currentId && String(id) === String(row.currentId)) row.setId(id);
    }
    return { rows, gone: latest.size - rows.size, doubted };
  }

  /** A write can be answered while a schema checks the values, so they too can put rows in doubt. */
  receive(values: unknown, reread: (doubted: readonly TableRow[]) => void): void {
    const entities = this.payload.entities(values);
    const since = this.watch();
    // A write that was answered with nothing leaves the old version number on a newer value.
    // And a version from before a write of unknown fate cannot settle that doubt.
    const isOld = (entity: Fields): boolean => {
      const state = this.find(this.payload.idOf(entity) as EntityId)?.state;
      const newer = this.compare(entity, state?.confirmed);
      return state?.staleAt ? newer <= 0 : !!state?.unechoed && newer === 0;
    };
    const add = (parsed: Fields[]): void => {
      const { rows, doubted } = this.ingest(
        parsed.filter((entity) => !isOld(entity)),
        since,
      );
      for (const row of rows) this.membership.add(row, since, 'received');
      reread(doubted);
    };
    // An asynchronous schema's refusal has no caller left, and is reported as an unhandled rejection.
    if (entities instanceof Promise)
      return void entities.then(add).finally(() => this.unwatch(since));
    add(entities);
    this.unwatch(since);
  }

  evict(id: EntityId, since: number): void {
    const row = this.obtain(id);
    if (since > row.state.freshAt) this.commit(row, lose(row.state, since));
    this.sweep(row);
  }

  /** Files a row under the id that the server gave it. The caller has dealt with any row there. */
  rename(row: TableRow, id: EntityId, kind: Kind): void {
    const oldId = row.currentId;
    this.enter(id, row);
    row.setId(id);
    if (String(oldId) === String(id) || oldId === row.temporaryId) return;
    this.byId.delete(keyOf(oldId));
    // An id that a draft only proposed says nothing about the server's row of that id.
    if (kind === 'create') return;
    this.moved.set(this.obtain(oldId), row);
    this.evict(oldId, this.tick());
  }

  show(list: RowList | undefined): void {
    for (const row of this.membership.show(list, this.tick())) this.sweep(row);
  }

  /** Keeps a row that was read by id, and lets go of the oldest one beyond the bound. */
  pin(row: TableRow): void {
    this.pinned.delete(row);
    this.pinned.add(row);
    if (this.pinned.size <= PINNED_ROWS) return;
    const [oldest] = this.pinned;
    this.pinned.delete(oldest);
    this.sweep(oldest);
  }

  /** Call before a request that may name any row, and `unwatch` once its answer is applied. */
  watch(): number {
    const since = this.tick();
    this.watches.add(since);
    return since;
  }

  unwatch(since: number): void {
    this.watches.delete(since);
    for (const row of this.lingering) {
      if (this.isWatched(row)) break;
      this.lingering.delete(row);
      this.sweep(row);
    }
  }

  /** Takes a row that no longer exists out of the lists, and releases one that nothing needs. */
  sweep(row: TableRow): void {
    const { state } = row;
    if (!state.confirmed && !isDraft(state)) {
      this.membership.remove(row);
      if (!state.failures.length) this.pinned.delete(row);
    }
    if (
      state.pending.length ||
      state.failures.some(isWrite) ||
      this.membership.refersTo(row) ||
      this.pinned.has(row)
    )
      return;
    if (this.isWatched(row)) return void this.lingering.add(row);
    for (const id of [row.currentId, row.temporaryId]) {
      if (id !== undefined && this.find(id) === row) this.byId.delete(keyOf(id));
    }
    this.failing.delete(row);
    row.setId(row.currentId);
  }

  private isWatched({ state }: TableRow): boolean {
    const [oldest = Infinity] = this.watches;
    return oldest < Math.max(state.freshAt, state.staleAt);
  }

  private enter(id: EntityId, row: TableRow): void {
    this.byId.set(keyOf(id), row);
    this.arrivals.bump();
  }
}
