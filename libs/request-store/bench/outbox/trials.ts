// Runs in the page. Each trial starts from an empty database, and checks its own result.
import { createEnvironmentInjector, provideZonelessChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { withOutbox } from 'request-store/offline';

interface Note {
  id: number;
  title: string;
}

/** Each gives milliseconds. */
export interface Trials {
  bare(count: number): Promise<number>;
  store(count: number): Promise<number>;
  /** Call it on a new page, after `store`. */
  drain(count: number): Promise<number>;
}

const sent: number[] = [];
const Store = signalStore(
  withRequestEntities<Note>(),
  withEntityRequests((_, define) => ({
    update: define.update({
      request: ({ id, changes }) => (sent.push(id), Promise.resolve({ id, title: '', ...changes })),
    }),
  })),
  withOutbox({ name: 'notes' }),
);

const app = createApplication({ providers: [provideZonelessChangeDetection()] });
const notes = (count: number): Note[] =>
  Array.from({ length: count }, (_, id) => ({ id, title: `Note ${id}` }));

async function openStore(): Promise<InstanceType<typeof Store>> {
  return createEnvironmentInjector([Store], (await app).injector).get(Store);
}

async function until(isDone: () => boolean): Promise<void> {
  while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 4));
}

function done<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = reject;
  });
}

function check(isRight: boolean, what: string): void {
  if (!isRight) throw new Error(`The trial went wrong: ${what}.`);
}

const trials: Trials = {
  async bare(count) {
    const opening = indexedDB.open('bare');
    opening.onupgradeneeded = () => opening.result.createObjectStore('records', { keyPath: 'key' });
    const database = await done(opening);
    const records = notes(count).map((base) => ({
      key: base.id,
      operation: 'update',
      input: { id: base.id, changes: { title: 'Edit' } },
      base,
    }));
    const start = performance.now();
    const transaction = database.transaction('records', 'readwrite', { durability: 'strict' });
    const store = transaction.objectStore('records');
    for (const record of records) store.put(record);
    await new Promise((resolve, reject) =>
      Object.assign(transaction, { oncomplete: resolve, onabort: reject }),
    );
    return performance.now() - start;
  },

  async store(count) {
    const store = await openStore();
    store.pause();
    store.receive(notes(count));
    await until(() => store.outbox().isReady);
    // The outbox tells other tabs once its transaction has committed.
    const committed = new Promise(
      (resolve) => (new BroadcastChannel('request-store').onmessage = resolve),
    );
    const start = performance.now();
    for (let id = 0; id < count; id++) void store.update({ id, changes: { title: 'Edit' } });
    const isShown = store.entity(count - 1)?.title === 'Edit';
    await committed;
    const time = performance.now() - start;
    const stored = await done(
      (await done(indexedDB.open('request-store')))
        .transaction('records')
        .objectStore('records')
        .count(),
    );
    check(isShown, 'an edit was not on screen in the tick of its dispatch');
    check(stored === count, `${stored} of ${count} writes are stored`);
    return time;
  },

  async drain(count) {
    await app;
    const start = performance.now();
    const store = await openStore();
    await until(() => store.outbox().isReady && !store.pendingCount());
    const time = performance.now() - start;
    check(
      sent.length === count && new Set(sent).size === count,
      `${sent.length} of ${count} writes were sent`,
    );
    return time;
  },
};

Object.assign(window, { trials });
