import type { Table } from '../rows/table';
import type { Fields } from '../rows/values';
import type { Target } from './list-cache';
import type { Lists } from './lists';

interface Snapshot extends Target {
  readonly total: number | undefined;
  readonly entities: readonly Fields[];
}

/** Before the first tick of the table's clock. */
const LONG_AGO = 0.5;

/** What the server last said of the rows that each list shows. */
export function snapshotsOf(lists: Lists | undefined): Snapshot[] {
  return [...(lists?.loaders ?? [])].flatMap(({ shown, membership }) => {
    if (!shown) return [];
    const rows = [...new Set([...shown.rows, ...membership.rows()])].filter(
      ({ state, hasServerId }) => hasServerId && state.confirmed,
    );
    const entities = rows.map(({ state }) => state.confirmed as Fields);
    const total = shown.total && membership.totalOf(rows);
    return { query: shown.query, page: shown.page, total, entities };
  });
}

/** Takes in a snapshot from an earlier page, as an answer that is stale and older than any other. */
export function restoreSnapshot(
  table: Table,
  lists: Lists | undefined,
  { query, page, total, entities }: Snapshot,
): void {
  const entry = lists?.cache.obtain({ query, page });
  if (!lists || !entry || entry.since) return;
  const known = entities.flatMap((entity) => {
    const id = table.idOf(entity);
    // A value that is under a waiting write stays, since it may be newer.
    return id === undefined ? [] : [table.find(id)?.state.confirmed ?? entity];
  });
  const { rows } = table.ingest(known, LONG_AGO, () => ({}));
  Object.assign(entry, { rows, total, since: LONG_AGO, staleAt: Math.max(1, entry.staleAt) });
  lists.cache.review(entry);
  for (const list of entry.lists) if (list.current === entry) list.onFetch(entry, []);
}
