import { describe, expect, it, vi } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const flush = () => vi.advanceTimersByTimeAsync(0);

describe('paging', () => {
  it('ends a reload at a "next" of null when the list has shrunk', () => {
    const { api, store } = setup({ rows: null });
    void store.load('all');
    api.list.answer({ items: [todo(1)], next: 'a' });
    void store.loadMore();
    api.list.answer({ items: [todo(2)], next: null });
    void store.reload();
    api.list.answer({ items: [todo(1)], next: null });
    expect(api.list.open().map(({ context }) => context.cursor)).toEqual([]);
    expect(store.ids()).toEqual([1]);
  });

  it('keeps counting a created row once loadMore brings it', () => {
    const { api, store } = setup({ rows: null });
    void store.load('all');
    api.list.answer({ items: [todo(1)], total: 2, next: 'a' });
    void store.create({ title: 'new' });
    api.create.answer(todo(3));
    expect(store.total()).toBe(3);
    void store.loadMore();
    api.list.answer({ items: [todo(2), todo(3)], total: 3 });
    expect([store.ids(), store.total()]).toEqual([[1, 2, 3], 3]);
  });

  it('needs invalidate to count a delete that ends on another page', () => {
    const { api, store } = setup({ rows: null, delete: { invalidate: true } });
    void store.load('all');
    api.list.answer({ items: [todo(1), todo(2)], total: 4 });
    void store.delete({ id: 1 });
    void store.loadPage(2);
    api.list.answer({ items: [todo(3), todo(4)], total: 4 });
    api.delete.answer(null);
    expect(store.total()).toBe(4);
    api.list.answer({ items: [todo(4)], total: 3 });
    expect(store.total()).toBe(3);
  });

  it('pages the query on screen after exhaust has ignored another', () => {
    const { api, store } = setup({ rows: null, list: { strategy: 'exhaust' } });
    void store.load('all');
    void store.load('ignored');
    api.list.answer([todo(1)]);
    expect(store.listQuery()).toBe('all');
    void store.loadPage(2);
    expect(api.list.open().map(({ input }) => input)).toEqual(['all']);
  });
});

describe('loading', () => {
  it('lets only the newest query set the status under merge', () => {
    const { api, store } = setup({ rows: null, list: { strategy: 'merge' } });
    void store.load('slow');
    void store.load('fast');
    api.list.calls[1].fail(REFUSED);
    expect(store.listStatus().phase).toBe('failed');
  });
});

describe('the cache', () => {
  it('still refreshes a stale answer whose refresh another query interrupted', () => {
    const { api, store } = setup({ list: { staleTime: 1000 } });
    void store.load('odd');
    api.list.answer([todo(1)]);
    vi.advanceTimersByTime(60_000);
    void store.load('all');
    void store.load('typo');
    void store.load('all');
    expect(api.list.open().map(({ input }) => input)).toEqual(['all']);
  });

  it('still reloads a list whose reload another query interrupted', () => {
    const { api, store } = setup();
    void store.reload();
    void store.load('typo');
    void store.load('all');
    expect(api.list.open().map(({ input }) => input)).toEqual(['all']);
  });

  it('lets a debounced load share a prefetch that answers during the wait', () => {
    const { api, store } = setup({ list: { debounce: 300, staleTime: 60_000 } });
    void store.prefetch('odd');
    void store.load('odd');
    api.list.answer([todo(1)]);
    vi.advanceTimersByTime(300);
    expect(api.list.calls.map(({ input }) => input)).toEqual(['all', 'odd']);
  });

  it('remembers a prefetch that waited for an outdated one which failed', () => {
    const { api, edit, store } = setup({ list: { staleTime: 60_000 } });
    void store.prefetch('other');
    void edit(1, { done: true });
    api.update.answer(null);
    void store.prefetch('other');
    api.list.fail(REFUSED);
    api.list.answer([todo(9)]);
    void store.load('other');
    expect([store.ids(), api.list.open().length]).toEqual([[9], 0]);
  });

  it('keeps a failed prefetch of the list on screen out of the status', () => {
    const { api, store } = setup();
    void store.prefetch('all');
    api.list.open()[0]?.fail(REFUSED);
    expect(store.listStatus().phase).toBe('succeeded');
  });

  it('refreshes on return when the network came back while the tab was hidden', () => {
    const { api } = setup({ list: { refreshOn: ['reconnect'] } });
    const visibility = vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
    window.dispatchEvent(new Event('online'));
    visibility.mockRestore();
    document.dispatchEvent(new Event('visibilitychange'));
    expect(api.list.open()).toHaveLength(1);
  });
});

describe('row details', () => {
  it('releases a row that afterLoad read once no answer holds it', async () => {
    const { api, store } = setup({
      rows: [todo(1)],
      list: { cacheSize: 1 },
      details: { afterLoad: { concurrency: 1 } },
    });
    api.details.answer({ note: 'n' });
    await flush();
    void store.load('other');
    api.list.answer([]);
    expect(store.entity(1)).toBeUndefined();
  });

  it('keeps a row that was read by id however many rows afterLoad reads', async () => {
    const { api, store } = setup({ rows: [], details: { afterLoad: { concurrency: 1000 } } });
    void store.refresh({ id: 'open' });
    api.refresh.answer(todo('open'));
    void store.reload();
    api.list.answer(Array.from({ length: 1000 }, (_, id) => todo(id)));
    for (const call of api.details.open()) call.answer({ note: 'n' });
    await flush();
    expect(store.entity('open')).toEqual(todo('open'));
  });

  it('releases a row whose afterLoad read failed once no answer holds it', async () => {
    const { api, store } = setup({
      rows: [todo(1)],
      list: { cacheSize: 1 },
      details: { afterLoad: { concurrency: 1 } },
    });
    api.details.fail(REFUSED);
    await flush();
    void store.load('other');
    api.list.answer([]);
    expect([store.entity(1), store.failures()]).toEqual([undefined, []]);
  });

  it('leaves no failure on a deleted row whose details then answer 404', async () => {
    const { api, store } = setup({ rows: [todo(1)], details: { afterLoad: { concurrency: 1 } } });
    void store.delete({ id: 1 });
    api.delete.answer(null);
    api.details.open()[0]?.fail({ status: 404 });
    await flush();
    expect([store.status(1).phase, store.failures()]).toEqual(['idle', []]);
  });
});
