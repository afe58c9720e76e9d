import { isPlain } from '../rows/values';
import type { Entries, Entry, ListCache } from './list-cache';

/** The same for equal queries, and different for most others. */
function keyOf(query: unknown): string {
  if (isPlain(query) || Array.isArray(query)) return Object.values(query).map(keyOf).sort().join();
  return Object(query) === query ? `${query instanceof Date && +query}` : String(query);
}

class IndexedEntries extends Set<Entry> implements Entries {
  readonly #byKey = new Map<string, Set<Entry>>();

  alike(query: unknown): Iterable<Entry> {
    return this.#byKey.get(keyOf(query)) ?? [];
  }

  override add(entry: Entry): this {
    if (this.has(entry)) return this;
    const key = keyOf(entry.query);
    this.#byKey.set(key, (this.#byKey.get(key) ?? new Set()).add(entry));
    return super.add(entry);
  }

  override delete(entry: Entry): boolean {
    const key = keyOf(entry.query);
    const alike = this.#byKey.get(key);
    if (alike?.delete(entry) && !alike.size) this.#byKey.delete(key);
    return super.delete(entry);
  }
}

/** Lets a list that opens find its entry without comparing its query to that of every other. */
export function indexByQuery(cache: ListCache): void {
  if (cache.entries.alike) return;
  const indexed = new IndexedEntries();
  for (const entry of cache.entries) indexed.add(entry);
  cache.entries = indexed;
}
