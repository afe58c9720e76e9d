interface Stored {
  readonly key: string;
  readonly rev: number;
}

/** An outbox's storage in memory. All the stores that are given one share it, as tabs share IndexedDB. */
export interface MemoryStorage {
  /** For the outbox. */
  connect(
    box: string,
    onNews: () => void,
  ): {
    exchange(
      since: number,
      decide: (changed: Stored[]) => {
        readonly put: readonly Stored[];
        readonly remove: readonly string[];
      },
    ): Promise<void>;
    close(): void;
  };
  /** Cuts off every store that is connected, as closing the page would. Make a new store afterwards. */
  reload(): void;
}

/**
 * Makes a storage for `provideOutboxStorage`. It answers in microtasks, so it works on fake timers.
 *
 * @example
 * const storage = memoryStorage();
 * TestBed.configureTestingModule({ providers: [provideOutboxStorage(storage)] });
 */
export function memoryStorage(): MemoryStorage {
  const boxes = new Map<string, Map<string, Stored>>();
  const listeners = new Set<{ readonly box: string; readonly onNews: () => void }>();
  return {
    connect(box, onNews) {
      const own = { box, onNews };
      const records = boxes.get(box) ?? new Map<string, Stored>();
      boxes.set(box, records);
      listeners.add(own);
      return {
        close: () => void listeners.delete(own),
        async exchange(since, decide) {
          await Promise.resolve();
          // A page that is gone neither stores nor hears anything.
          if (!listeners.has(own)) return new Promise(() => undefined);
          const { put, remove } = decide([...records.values()].filter(({ rev }) => rev > since));
          for (const key of [...remove, ...put.map(({ key }) => key)]) records.delete(key);
          for (const record of put) records.set(record.key, record);
          if (put.length)
            for (const other of listeners) if (other !== own && other.box === box) other.onNews();
        },
      };
    },
    reload: () => listeners.clear(),
  };
}
