import { isPlain } from '../rows/values';
import type { ListCache } from './list-cache';

/** The same for equal queries, and different for most others. */
function keyOf(query: unknown): string {
  if (isPlain(query) || Array.isArray(query)) return Object.values(query).map(keyOf).sort().join();
  return Object(query) === query ? `${query instanceof Date && +query}` : String(query);
}

/** Lets a list that opens find its entry without comparing its query to that of every other. */
export function indexByQuery(cache: ListCache): void {
  if (cache.keyOf === keyOf) return;
  const { entries } = cache;
  cache.clear();
  cache.keyOf = keyOf;
  for (const entry of entries) cache.review(entry);
}
