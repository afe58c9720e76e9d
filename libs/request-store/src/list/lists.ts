import { IGNORED, type Outcome } from '../calls/outcome';
import { followWrites } from './follow-writes';
import { ListCache } from './list-cache';
import { ListFetcher, type WhenReady } from './list-fetcher';
import { ListLoader } from './list-loader';
import type { ListSettings } from './list-options';
import type { ListParts, Membership } from './membership';
import { settleByList } from './settle-by-list';

/** Milliseconds for which rows in doubt wait for a list that does not answer. */
const PATIENCE = 10_000;

/** All the lists of a store that are open, with the cache and the fetches that they share. */
export interface Lists {
  readonly cache: ListCache;
  /** A list that closes takes itself out. */
  readonly loaders: Set<ListLoader>;
  open(membership: Membership): ListLoader;
  invalidate(matches?: (query: unknown) => boolean): Promise<Outcome>;
  refreshIfStale(): void;
}

export function createLists(parts: ListParts, settings: ListSettings, whenReady: WhenReady): Lists {
  const { table, activity, seams } = parts;
  const open = new Set<ListLoader>();

  const invalidate: Lists['invalidate'] = (matches = () => true) =>
    activity.step(() => {
      const now = table.tick();
      for (const entry of cache.entries) if (matches(entry.query)) entry.staleAt = now;
      const outcomes = [...open]
        .filter(({ current }) => current?.staleAt === now)
        .map((list) => list.continue('reload'));
      return Promise.all(outcomes).then(
        (all) => all.find(({ kind }) => kind === 'failed') ?? all[0] ?? IGNORED,
      );
    });

  /** When a write last had all lists read again, and the outcome of that. */
  let readAt = 0;
  let read: Promise<unknown> | undefined;
  const readAll = (): void => {
    readAt = table.tick();
    read = activity.isDestroyed ? Promise.resolve() : invalidate();
  };
  seams.readMany = (reads) => {
    if (readAt < reads[reads.length - 1].order) readAll();
    const settle = (): void => settleByList(parts, reads);
    const stop = activity.timer(PATIENCE, settle);
    void read?.then(() => (stop(), activity.step(settle)));
  };

  const writes = followWrites(parts, open, readAll);
  const cache = new ListCache(table, writes, settings);
  const fetcher = new ListFetcher(
    { ...parts, whenReady, cache },
    writes,
    settings,
    (entry, rows) => {
      cache.review(entry);
      for (const list of entry.lists) if (list.current === entry) list.onFetch(entry, rows);
    },
  );

  activity.destroyed$.subscribe(() => open.forEach((list) => list.stop()));
  table.cleared$.subscribe(() => {
    for (const list of open) list.clear();
    cache.clear();
  });

  return {
    cache,
    loaders: open,
    invalidate,
    open(membership) {
      const list = new ListLoader({ ...parts, membership, cache, fetcher, settings });
      open.add(list);
      return list;
    },
    refreshIfStale() {
      for (const list of open) {
        if (list.current && cache.isStale(list.current, list)) void list.continue('reload');
      }
    },
  };
}
