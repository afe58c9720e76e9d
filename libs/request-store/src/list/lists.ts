import { IGNORED, type Outcome } from '../calls/outcome';
import { followWrites } from './follow-writes';
import { ListCache } from './list-cache';
import { ListFetcher, type WhenReady } from './list-fetcher';
import { ListLoader } from './list-loader';
import type { ListSettings } from './list-options';
import type { ListParts, Membership } from './membership';

/** All the lists of a store that are open, with the cache and the fetches that they share. */
export interface Lists {
  readonly cache: ListCache;
  readonly loaders: ReadonlySet<ListLoader>;
  /** Whether the answers of a closed list stay in the cache even with no `staleTime`. */
  keepsClosed?: boolean;
  /** `isFiltered`: it follows edits, so an answer from before one will not do. */
  open(membership: Membership, isFiltered?: boolean): ListLoader;
  close(list: ListLoader): void;
  invalidate(matches?: (query: unknown) => boolean): Promise<Outcome>;
  refreshIfStale(): void;
}

export function createLists(parts: ListParts, settings: ListSettings, whenReady: WhenReady): Lists {
  const { table, activity } = parts;
  const open = new Set<ListLoader>();

  const invalidate: Lists['invalidate'] = (matches = () => true) =>
    activity.step(() => {
      const now = table.tick();
      for (const entry of cache.entries) if (matches(entry.query)) entry.staleAt = now;
      const outcomes = [...open]
        .filter(({ current }) => current?.staleAt === now)
        .map((list) => list.continue('reload'));
      if (outcomes.length < 2) return outcomes[0] ?? Promise.resolve(IGNORED);
      return Promise.all(outcomes).then(
        (all) => all.find(({ kind }) => kind === 'failed') ?? all[0],
      );
    });

  const writes = followWrites(parts, {
    invalidate: () => activity.isDestroyed || invalidate(),
    refill: () => activity.isDestroyed || open.forEach((list) => list.refill()),
  });
  const cache = new ListCache(table, writes, open, settings);
  const fetcher = new ListFetcher(
    { ...parts, whenReady },
    writes,
    settings,
    cache.entries,
    (entry, rows) => {
      // It may have been trimmed between two fetches that follow each other.
      cache.entries.add(entry);
      for (const list of open) if (list.current === entry) list.onFetch(entry, rows);
      cache.trim();
    },
  );

  activity.destroyed$.subscribe(() => open.forEach((list) => list.stop()));
  table.cleared$.subscribe(() => {
    for (const list of open) list.clear();
    cache.entries.clear();
  });

  const lists: Lists = {
    cache,
    loaders: open,
    invalidate,
    open(membership, isFiltered = false) {
      const list = new ListLoader({ ...parts, membership, cache, fetcher, settings, isFiltered });
      open.add(list);
      return list;
    },
    close: (list) =>
      activity.step(() => {
        list.clear();
        open.delete(list);
        // With no `staleTime`, nobody could use its answers without asking again.
        cache.trim((entry) => !settings.staleTime && !lists.keepsClosed && list.visited.has(entry));
      }),
    refreshIfStale() {
      for (const list of open) {
        if (list.current && cache.isStale(list.current, list)) void list.continue('reload');
      }
    },
  };
  return lists;
}
