import { describe, expect, it, vi } from 'vitest';
import { setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

/** "all" holds rows 1 to 3; "odd", which is on screen, holds 1 and 5. */
function twoLists(options: Parameters<typeof setup>[0] = {}) {
  const todos = setup({ ...options, list: { staleTime: 1000, ...options.list } });
  void todos.store.load('odd');
  todos.api.list.answer([todo(1), todo(5)]);
  return todos;
}

describe('the cache', () => {
  it('shows a fresh answer at once, and sends nothing', async () => {
    const { api, store } = twoLists();
    const outcome = store.load('all');
    expect([store.ids(), store.listStatus().isLoaded, api.list.open()]).toEqual([
      [1, 2, 3],
      true,
      [],
    ]);
    expect((await outcome).kind).toBe('succeeded');
  });

  it('shows a stale answer at once, and refreshes it', () => {
    const { api, store } = twoLists();
    vi.advanceTimersByTime(1000);
    void store.load('all');
    expect([store.ids(), store.listStatus().isLoading]).toEqual([[1, 2, 3], true]);
    api.list.answer([todo(2)]);
    expect(store.ids()).toEqual([2]);
  });

  it('holds one value for a row in every list', () => {
    const { api, edit, store, titles } = twoLists();
    void edit(1, { title: 'new' });
    api.update.answer(null);
    void store.load('all');
    expect(titles()).toEqual(['new', 't2', 't3']);
  });

  it('takes a deleted row out of every list, and refreshes those it may have shifted', () => {
    const { api, store } = twoLists();
    void store.delete({ id: 1 });
    api.delete.answer(null);
    void store.load('all');
    expect([store.ids(), api.list.open().length]).toEqual([[2, 3], 1]);
  });

  it('keeps a created row on screen over an answer from before it, if that is of its own query', () => {
    const { api, store } = twoLists();
    void store.create({ title: 'a' });
    api.create.answer(todo(9));
    void store.load('all');
    expect(store.ids()).toEqual([1, 2, 3]);
    void store.load('odd');
    expect(store.ids()).toEqual([1, 5, 9]);
  });

  it('forgets the least recently used answer, and the rows that only it held', () => {
    const { api, store } = twoLists({ list: { cacheSize: 2 } });
    expect(store.entity(2)).toBeDefined();
    void store.load('third');
    api.list.answer([todo(7)]);
    expect([1, 2, 5].map((id) => !!store.entity(id))).toEqual([true, false, true]);
  });

  it('prefetches unseen, and lets a load share the request', () => {
    const { api, store } = twoLists();
    void store.prefetch('odd', { page: 2 });
    expect([store.ids(), store.listStatus().isLoading]).toEqual([[1, 5], false]);
    void store.loadPage(2);
    expect(store.listStatus().operation).toBe('load');
    api.list.answer([todo(7)]);
    void store.prefetch('all');
    expect([store.ids(), api.list.calls.length]).toEqual([[7], 3]);
  });

  it('invalidates by hand: the current list now, the others when they are next shown', () => {
    const { api, store } = twoLists();
    void store.invalidate((query) => query === 'all');
    expect(api.list.open()).toEqual([]);
    void store.load('all');
    api.list.answer([]);
    void store.invalidate();
    expect([api.list.open().length, store.listStatus().isStale]).toEqual([1, true]);
  });

  it('follows a fetch that writes have outdated with one fresh fetch, whose data wins', () => {
    const { api, edit, store } = twoLists({ update: { invalidate: true } });
    void store.reload();
    for (const id of [1, 5]) {
      void edit(id, { done: true });
      api.update.answer(null);
    }
    api.list.answer([todo(1), todo(5)]);
    expect(store.listStatus().isLoading).toBe(true);
    api.list.answer([todo(7)]);
    expect([store.ids(), api.list.open(), store.listStatus().isStale]).toEqual([[7], [], false]);
  });

  it('lets reloads share a request', () => {
    const { api, store } = setup();
    void store.reload();
    void store.reload();
    expect(api.list.calls.slice(1)).toMatchObject([{ state: 'open' }]);
  });

  it.each([
    ['focus', () => window.dispatchEvent(new Event('focus'))],
    ['focus', () => document.dispatchEvent(new Event('visibilitychange'))],
    ['reconnect', () => window.dispatchEvent(new Event('online'))],
  ])('refreshes a stale list on %s, until it is destroyed', (trigger, fire) => {
    const { api, destroy, events } = twoLists({ list: { refreshOn: [trigger] } });
    fire();
    expect(api.list.open()).toHaveLength(0);
    vi.advanceTimersByTime(1000);
    fire();
    expect(api.list.open()).toHaveLength(1);
    destroy();
    fire();
    expect([api.list.open(), events.at(-1)]).toMatchObject([
      [],
      { outcome: { kind: 'cancelled' } },
    ]);
  });
});
