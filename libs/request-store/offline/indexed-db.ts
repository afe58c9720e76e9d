import type { ɵOutboxStorage as OutboxStorage } from 'request-store';

type Connection = ReturnType<OutboxStorage['connect']>;
type Decide = Parameters<Connection['exchange']>[1];

const DATABASE = 'request-store';
const STORE = 'records';
/** Milliseconds after which opening, or a transaction that shows no sign of life, counts as failed. */
const PATIENCE = 5000;

function failure(reason: string, cause?: unknown): Error {
  return new Error(`The outbox goes on in memory, because IndexedDB ${reason}. (request-store)`, {
    cause,
  });
}

function openDatabase(onLost: () => void): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    if (!globalThis.indexedDB) throw failure('is missing');
    let isLate = false;
    const timer = setTimeout(
      () => ((isLate = true), reject(failure('does not open; an older tab may block it'))),
      PATIENCE,
    );
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () =>
      request.result
        .createObjectStore(STORE, { keyPath: ['box', 'key'] })
        .createIndex('changes', ['box', 'rev']);
    request.onerror = () => (
      clearTimeout(timer),
      reject(failure('cannot be opened', request.error))
    );
    request.onsuccess = () => {
      const database = request.result;
      clearTimeout(timer);
      if (isLate) return database.close();
      // A newer release in another tab can upgrade only once this one lets go.
      database.onversionchange = database.onclose = () => (database.close(), onLost());
      resolve(database);
    };
  });
}

/** Resolves with whether anything was changed. Only `complete` means stored. */
function transact(
  database: IDBDatabase,
  box: string,
  since: number,
  decide: Decide,
): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(STORE, 'readwrite', { durability: 'strict' });
    const store = transaction.objectStore(STORE);
    const reading = store
      .index('changes')
      .getAll(IDBKeyRange.bound([box, since], [box, Infinity], true));
    let hasChanged = false;
    let cause: unknown;
    const abort = (error: unknown): void => {
      cause = error;
      reject(failure('has failed to store', error));
      try {
        transaction.abort();
      } catch {
        // It has ended already.
      }
    };
    // Up to the decision only: after it, giving up could not tell whether the changes were stored.
    const timer = setTimeout(() => abort('No answer'), 6 * PATIENCE);
    reading.onsuccess = () => {
      clearTimeout(timer);
      if (cause) return;
      try {
        const { put, remove } = decide(reading.result);
        for (const key of remove) store.delete([box, key]);
        for (const record of put) store.put(Object.assign({}, record, { box }));
        hasChanged = put.length + remove.length > 0;
        transaction.commit?.();
      } catch (error) {
        abort(error);
      }
    };
    transaction.oncomplete = () => resolve(hasChanged);
    transaction.onabort = () => (
      clearTimeout(timer),
      reject(failure('has failed to store', transaction.error))
    );
  });
}

/** Keeps all boxes in one database, and tells other tabs of a change through a broadcast. */
export const indexedDbStorage: OutboxStorage = {
  connect(box, onNews) {
    const channel = globalThis.BroadcastChannel && new BroadcastChannel(DATABASE);
    let database: Promise<IDBDatabase> | undefined;
    const forget = (): void => {
      void database?.then(
        (open) => open.close(),
        () => undefined,
      );
      database = undefined;
    };
    if (channel) channel.onmessage = ({ data }) => data === box && onNews();
    return {
      async exchange(since, decide) {
        try {
          const hasChanged = await transact(
            await (database ??= openDatabase(forget)),
            box,
            since,
            decide,
          );
          if (hasChanged) channel?.postMessage(box);
        } catch (error) {
          // Safari loses connections, and a new one may work.
          forget();
          throw error;
        }
      },
      close: () => (channel?.close(), forget()),
    };
  },
};
