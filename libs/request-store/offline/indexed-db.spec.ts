import { IDBFactory, IDBKeyRange, IDBObjectStore } from 'fake-indexeddb';
import { Blob } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { page } from './tabs.fixture';

beforeEach(() => {
  // A store whose storage fails keeps trying, and its timers must end with the test.
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal('IDBKeyRange', IDBKeyRange);
  // Node's channel would keep the process alive.
  vi.stubGlobal('BroadcastChannel', undefined);
});
afterEach(() => void (vi.unstubAllGlobals(), vi.restoreAllMocks(), vi.useRealTimers()));

const done = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }),
  );

async function ready(options?: object) {
  const opened = page()(options);
  await vi.waitUntil(() => opened.store.outbox().isReady, 20_000);
  return opened;
}

describe('the outbox on IndexedDB', () => {
  it('opens the stored sample of format 1 whole', async () => {
    await ready();
    const sample = JSON.parse(
      readFileSync('libs/request-store/offline/format-1.sample.json', 'utf8'),
    );
    const records = (await done(indexedDB.open('request-store')))
      .transaction('records', 'readwrite')
      .objectStore('records');
    await Promise.all(sample.map((record: object) => done(records.put(record))));
    const { sent, store } = await ready({ outbox: { rows: true, owner: () => () => 'ann' } });
    await vi.waitUntil(() => sent('update').length === 2 && sent('create').length, 20_000);
    expect([sent('update'), sent('create')]).toEqual([
      [
        { id: 1, changes: { title: 'Oat milk' } },
        { id: 7, changes: { done: true } },
      ],
      [{ title: 'Child', parent: 7 }],
    ]);
    expect(store.failures()).toMatchObject([
      { id: 2, operation: 'delete', error: { status: 409 } },
    ]);
    expect(store.outbox().problems.map(({ data }) => (data as { key: string }).key)).toEqual([
      'b-9',
      'junk',
    ]);
    void store.load('all');
    expect(store.entities().slice(0, 2)).toEqual([
      { id: 1, title: 'Oat milk' },
      { id: 2, title: 'Bread' },
    ]);
  });

  it("gives back an upload's bytes", async () => {
    // The test's IndexedDB clones with Node, which does not know jsdom's Blob.
    const [blob, bytes] = [new Blob(['picture'], { type: 'image/png' }), new Uint8Array([1, 2])];
    const { store } = await ready();
    store.pause();
    void store.like({ id: 1, blob, bytes });
    const { sent } = await ready();
    await vi.waitUntil(() => sent('like').length, 20_000);
    const [input] = sent('like');
    expect([await input.blob.text(), input.blob.type, [...input.bytes]]).toEqual([
      'picture',
      'image/png',
      [1, 2],
    ]);
  });

  it('goes on in memory where there is none', async () => {
    vi.stubGlobal('indexedDB', undefined);
    const { api, store } = await ready();
    void store.create({ title: 'new' });
    expect([store.outbox().isDurable, api.create.calls.length]).toEqual([false, 1]);
  });

  it('goes on in memory while the disk is full, and stores again afterwards', async () => {
    const { api, edit, store } = await ready();
    const put = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
      throw new DOMException('Full', 'QuotaExceededError');
    });
    void edit(1, { title: 'b' });
    await vi.waitUntil(() => api.update.calls.length, 20_000);
    expect(store.outbox()).toMatchObject({
      isDurable: false,
      problems: [{ error: { cause: { name: 'QuotaExceededError' } } }],
    });
    api.update.answer(null);
    put.mockRestore();
    await vi.waitUntil(() => store.outbox().isDurable, 20_000);
    expect((await ready()).store.pendingCount()).toBe(0);
  });

  it('opens the database again when its connection is lost', async () => {
    const open = vi.spyOn(indexedDB, 'open');
    const { edit, store } = await ready();
    store.pause();
    (open.mock.results[0].value as IDBOpenDBRequest).result.close();
    void edit(1, { title: 'b' });
    await vi.waitUntil(() => open.mock.calls.length > 1 && store.outbox().isDurable, 20_000);
    const other = await ready();
    await vi.waitUntil(() => other.store.pendingCount(), 20_000);
  });

  it('starts in memory while an old tab blocks the database', async () => {
    vi.spyOn(indexedDB, 'open').mockReturnValue({} as IDBOpenDBRequest);
    const { api, store } = page()();
    void store.create({ title: 'new' });
    await vi.advanceTimersByTimeAsync(10_000);
    expect(store.outbox()).toMatchObject({ isReady: true, isDurable: false });
    expect(api.create.calls).toHaveLength(1);
  });

  it('lets a newer release upgrade the database', async () => {
    await ready();
    const database = await done(indexedDB.open('request-store', 2));
    expect([database.version, (await ready()).store.outbox().isDurable]).toEqual([2, false]);
  });
});
