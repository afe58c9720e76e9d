import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const page = (ids: number[], next?: string) => ({ items: ids.map((id) => todo(id)), next });

function endless() {
  const todos = setup({ rows: null });
  void todos.store.load('all');
  todos.api.list.answer(page([1, 2], 'b'));
  return { ...todos, cursors: () => todos.api.list.calls.map(({ context }) => context.cursor) };
}

describe('numbered pages', () => {
  it('starts a changed query from the first page, with request, rows and state agreeing', () => {
    const { api, store } = setup();
    void store.loadPage(3);
    api.list.answer([todo(30)]);
    void store.load('all');
    expect([store.listPage(), api.list.open()]).toEqual([3, []]);
    void store.load('sorted');
    expect(api.list.open()).toMatchObject([{ input: 'sorted', context: { page: 1 } }]);
    api.list.answer([todo(7)]);
    expect([store.listQuery(), store.listPage(), store.ids()]).toEqual(['sorted', 1, [7]]);
  });

  it('follows a query and a page that a URL owns, with one request for a change of both', () => {
    const { api, injector, store } = setup({ rows: null });
    const [query, page] = [signal('a'), signal(3)];
    store.load(query, { page, injector });
    TestBed.tick();
    query.set('b');
    page.set(1);
    TestBed.tick();
    expect(api.list.calls.map(({ input, context }) => input + context.page)).toEqual(['a3', 'b1']);
  });

  it('keeps the status of saving and failed rows when the user pages away and back', () => {
    const { api, edit, store } = setup({ list: { cacheSize: 1 } });
    void edit(1, { title: 'a' });
    void edit(2, { title: 'b' });
    api.update.calls[1].fail(REFUSED);
    void store.loadPage(2);
    api.list.answer([todo(9)]);
    void store.loadPage(1);
    api.list.answer([todo(1), todo(2)]);
    expect(store.rows().map((row) => [row.entity().title, row.status().phase])).toEqual([
      ['a', 'running'],
      ['t2', 'failed'],
    ]);
  });

  it.each([0, -1, 1.5, NaN])('refuses page %d', async (number) => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    const { api, store } = setup();
    expect(await store.loadPage(number)).toMatchObject({
      error: { message: expect.stringMatching(/"page" must be a whole number/) },
    });
    expect([api.list.open(), store.listPage()]).toEqual([[], 1]);
    log.mockRestore();
  });
});

describe('loadMore', () => {
  it('appends each page once, shows an overlapping row once, and stops at the end', async () => {
    const { api, cursors, store } = endless();
    void store.loadMore();
    void store.loadMore();
    expect([store.hasMore(), store.listStatus().operation]).toEqual([true, 'loadMore']);
    api.list.answer(page([2, 3]));
    expect(await store.loadMore()).toEqual({ kind: 'ignored' });
    expect([store.ids(), store.hasMore(), cursors()]).toEqual([[1, 2, 3], false, [undefined, 'b']]);
  });

  it('keeps the rows when it fails, and can be tried again', () => {
    const { api, store } = endless();
    void store.loadMore();
    api.list.fail(REFUSED);
    expect([store.ids(), store.listStatus().failedOperation]).toEqual([[1, 2], 'loadMore']);
    void store.loadMore();
    api.list.answer(page([3]));
    expect([store.ids(), store.listStatus().hasError]).toEqual([[1, 2, 3], false]);
  });

  it('reloads all the loaded pages by their new cursors, and swaps them in at once', () => {
    const { api, cursors, store } = endless();
    void store.loadMore();
    api.list.answer(page([3, 4], 'c'));
    void store.reload();
    api.list.answer(page([0, 1], 'B'));
    expect(store.ids()).toEqual([1, 2, 3, 4]);
    api.list.answer(page([2, 3], 'C'));
    void store.loadMore();
    expect([store.ids(), cursors().slice(2)]).toEqual([
      [0, 1, 2, 3],
      [undefined, 'B', 'C'],
    ]);
  });

  it('takes turns with a reload', () => {
    const { api, store } = endless();
    void store.loadMore();
    void store.reload();
    for (const answer of [page([3]), page([1, 2], 'b'), page([4])]) {
      expect(api.list.open()).toHaveLength(1);
      api.list.answer(answer);
    }
    expect(store.ids()).toEqual([1, 2, 4]);
  });

  it('is aborted by a new query', async () => {
    const { api, store } = endless();
    const more = store.loadMore();
    void store.load('other');
    expect([await more, api.list.calls[1].state, store.hasMore()]).toEqual([
      { kind: 'superseded' },
      'aborted',
      false,
    ]);
  });

  it('does not undo a write or revive a deleted row', () => {
    const { api, edit, store, titles } = endless();
    void store.loadMore();
    void edit(2, { title: 'new' });
    void store.delete({ id: 3 });
    api.update.answer(null);
    api.delete.answer(null);
    api.list.answer(page([2, 3, 4]));
    expect(titles()).toEqual(['t1', 'new', 't4']);
  });

  it('ends with a clear error when a cursor repeats', () => {
    const { api, store } = endless();
    void store.loadMore();
    api.list.answer(page([3], 'b'));
    expect(String(store.listStatus().error)).toMatch(/a new cursor.*"b" again/);
    expect([store.ids(), store.hasMore()]).toEqual([[1, 2, 3], false]);
  });
});
