import { PLATFORM_ID, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectList } from 'request-store';
import { memoryStorage } from 'request-store/testing';
import { describe, expect, it, vi } from 'vitest';
import { LOST, todo, type Todo } from '../src/todo-store.fixture';
import { settle, tab as tabOn, useBrowser } from './tabs.fixture';

const { page, tab, reload, close } = useBrowser();
const ROWS = { outbox: { rows: true } };
type Tab = Awaited<ReturnType<typeof tab>>;

async function load({ store, api }: Tab, query: string, rows: Todo[]) {
  void store.load(query);
  api.list.answer(rows);
  await settle(400);
}

async function idsOffline({ store, api }: Tab, query: string) {
  void store.load(query);
  api.list.fail(LOST);
  await settle();
  return store.ids();
}

describe('a write that a reset has hidden', () => {
  async function overtake(changes: object) {
    const { store, api, edit } = await tab();
    store.pause();
    void edit(1, { title: 'old' });
    await settle();
    store.reset();
    store.resume();
    void edit(1, changes);
    await settle();
    api.update.answer(todo(1, changes));
    return reload();
  }

  it('is left to the user if it would undo a later one', async () => {
    const { store, sent } = await overtake({ title: 'new' });
    expect([sent('update'), store.failures()]).toMatchObject([
      [],
      [{ input: { changes: { title: 'old' } } }],
    ]);
  });

  it('goes on the next visit if it sets another field', async () => {
    const { sent } = await overtake({ done: true });
    expect(sent('update')).toEqual([{ id: 1, changes: { title: 'old' } }]);
  });

  it('is hidden too if storage had not been read yet', async () => {
    const first = await tab();
    first.store.pause();
    void first.store.create({ title: 'old' });
    await close();
    const { store, sent } = page()();
    store.reset();
    void store.create({ title: 'new' });
    await settle();
    expect(sent('create')).toEqual([{ title: 'new' }]);
  });
});

it('refuses an outbox with no owner in a store that resets with one', () => {
  expect(() => page()({ reset: () => signal('ann') })).toThrow('Give withOutbox an "owner" too');
});

describe('kept lists', () => {
  it('come back only for their owner, who may arrive late', async () => {
    const owned = (owner: unknown) => ({
      reset: () => owner,
      outbox: { rows: true, owner: () => owner },
    });
    await load(await tab(owned(signal('ann'))), 'all', [todo(1)]);
    const owner = signal<string | undefined>(undefined);
    const next = await reload(owned(owner));
    const seen = [];
    for (const name of ['bob', 'ann']) {
      owner.set(name);
      await settle();
      seen.push(await idsOffline(next, 'all'));
    }
    expect(seen).toEqual([[], [1]]);
  });

  it('lose a deleted row, also those that are not on screen', async () => {
    const first = await tab(ROWS);
    for (const query of ['x', 'y']) await load(first, query, [todo(1), todo(2)]);
    void first.store.delete({ id: 1 });
    await settle();
    first.api.delete.answer(null);
    await settle(400);
    expect(await idsOffline(await reload(ROWS), 'x')).toEqual([2]);
  });

  it('are the last 20', async () => {
    const first = await tab(ROWS);
    for (let id = 1; id <= 21; id++) await load(first, `q${id}`, [todo(id)]);
    const next = await reload(ROWS);
    expect([await idsOffline(next, 'q1'), await idsOffline(next, 'q21')]).toEqual([[], [21]]);
  });

  it('hold 20,000 rows at most', async () => {
    const first = await tab(ROWS);
    await load(first, 'old', [todo(0)]);
    await load(
      first,
      'long',
      Array.from({ length: 20_000 }, (_, index) => todo(index + 1)),
    );
    const next = await reload(ROWS);
    expect(await idsOffline(next, 'old')).toEqual([]);
    expect(await idsOffline(next, 'long')).toHaveLength(20_000);
  });

  it('stay erased, though a live list loads again and another tab has them', async () => {
    const [first, second] = [await tab(ROWS), await tab(ROWS)];
    first.run(() => injectList(first.store, 'all'));
    first.api.list.answer([todo(1)]);
    await load(second, 'all', [todo(1)]);
    second.store.pause();
    first.store.pause();
    void second.edit(1, { title: 'new' });
    await settle();
    await first.store.eraseOutbox();
    await settle();
    first.api.list.answer([todo(1)]);
    await settle(1000);
    expect(await idsOffline(await reload(ROWS), 'all')).toEqual([]);
  });
});

it('rejects an erasure that storage has not taken', async () => {
  const storage = memoryStorage();
  const exchange = () => Promise.reject(new Error('The disk has failed.'));
  vi.spyOn(storage, 'connect').mockReturnValue({ exchange, close: () => undefined });
  const { store } = await tabOn(storage);
  await expect(store.eraseOutbox()).rejects.toThrow('could not be erased');
});

it('leaves storage alone on the server', async () => {
  TestBed.configureTestingModule({ providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
  const storage = memoryStorage();
  const connect = vi.spyOn(storage, 'connect');
  const { edit, sent } = await tabOn(storage, ROWS);
  void edit(1, { title: 'new' });
  expect([connect.mock.calls, sent('update').length]).toEqual([[], 1]);
});
