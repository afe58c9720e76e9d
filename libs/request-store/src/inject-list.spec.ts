import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import { describe, expect, it, vi } from 'vitest';
import { injectList, withRequestEntities } from './index';
import {
  idsOf,
  inComponent,
  LOST,
  provide,
  REFUSED,
  setup,
  type Todo,
  todo,
  useVirtualTime,
} from './todo-store.fixture';

useVirtualTime();

const item = (id: number, done: boolean) => todo(id, { done });

/** Two lists that follow `done`, with rows 1 and 2 of 10 open ones, and row 3 of 5 done ones. */
function board(options = {}) {
  const todos = setup({ rows: null, ...options });
  const column = (done: boolean) =>
    inComponent(() =>
      injectList(
        todos.store,
        { done },
        { where: (t) => t.done === done, compare: (a, b) => a.title.localeCompare(b.title) },
      ),
    );
  const [open, done] = [column(false), column(true)];
  todos.api.list.answer({ items: [item(1, false), item(2, false)], total: 10, next: 'c' });
  todos.api.list.answer({ items: [item(3, true)], total: 5, next: 'c' });
  const seen = () => [idsOf(open), open.total(), idsOf(done), done.total()];
  return { ...todos, column, open, done, seen };
}

describe('injectList', () => {
  it('shares a request and the row handles with an equal list', () => {
    const { api, store } = setup({ rows: null });
    const lists = [1, 2].map(() => inComponent(() => injectList(store, () => ({ q: 'a' }))));
    void store.load({ q: 'a' });
    lists[0].destroy();
    api.list.answer([todo(1)]);
    const late = inComponent(() => injectList(store, { q: 'a' }));
    expect(api.list.calls).toHaveLength(1);
    for (const list of [lists[1], late]) expect(list.rows()[0]).toBe(store.rows()[0]);
  });

  it('follows its query, waits on undefined, and pages by itself', () => {
    const { api, store } = setup();
    const query = signal<string | undefined>(undefined);
    const list = inComponent(() => injectList(store, query));
    expect([list.status().phase, api.list.open()]).toEqual(['idle', []]);
    query.set('a');
    TestBed.tick();
    api.list.answer({ items: [todo(7)], next: 'c' });
    void list.loadMore();
    api.list.answer([todo(8)]);
    expect([idsOf(list), list.hasMore()]).toEqual([[7, 8], false]);
    void list.loadPage(2);
    api.list.answer([todo(9)]);
    expect([list.page(), idsOf(list), store.listPage(), store.ids()]).toEqual([
      2,
      [9],
      1,
      [1, 2, 3],
    ]);
    query.set(undefined);
    TestBed.tick();
    expect(idsOf(list)).toEqual([]);
  });

  it('is reached by invalidation, a lost create and afterLoad', () => {
    const { api, store } = board({ details: { afterLoad: { concurrency: 9 } } });
    expect(api.details.calls.map(({ input }) => input.id)).toEqual([1, 2, 3]);
    void store.invalidate(({ done }) => done);
    expect(api.list.open().map(({ input }) => input)).toEqual([{ done: true }]);
    api.list.answer([]);
    void store.create({ title: 'new' });
    api.create.fail(LOST);
    expect(api.list.open()).toHaveLength(2);
  });

  it('releases its request when destroyed, and the rows that the cache has no room for', async () => {
    const { api, done, open, store } = board({ list: { cacheSize: 1 } });
    const outcome = open.reload();
    open.destroy();
    expect([store.entity(1), store.entity(3), api.list.open()]).toEqual([
      undefined,
      item(3, true),
      [],
    ]);
    expect([await outcome, await open.reload(), idsOf(done)]).toEqual([
      { kind: 'cancelled' },
      { kind: 'ignored' },
      [3],
    ]);
    vi.advanceTimersByTime(20);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('keeps more lists on screen than the cache holds', () => {
    const { api, store } = setup({ rows: null, list: { cacheSize: 1 } });
    const lists = [1, 2, 3].map((id) => inComponent(() => injectList(store, id)));
    for (const call of api.list.open()) call.answer([todo(call.input)]);
    expect(lists.map(idsOf)).toEqual([[1], [2], [3]]);
  });

  it('says which feature is missing', () => {
    const { store } = provide(signalStore(withRequestEntities<Todo>()));
    expect(() => inComponent(() => injectList(store as never, 1))).toThrow(
      /needs a store with withListRequest/,
    );
  });
});

describe('a list with where', () => {
  it('moves an edited row at once, and back if the edit fails', () => {
    const { api, edit, seen } = board();
    void edit(1, { done: true });
    expect(seen()).toEqual([[2], 9, [1, 3], 6]);
    api.update.fail(REFUSED);
    expect(seen()).toEqual([[1, 2], 10, [3], 5]);
  });

  it('keeps a move through answers that began before it was saved', () => {
    const { api, done, edit, open, seen } = board();
    const answerOld = () => {
      api.list.answer({ items: [item(1, false), item(2, false)], total: 10 });
      api.list.answer({ items: [item(3, true)], total: 5 });
    };
    void edit(1, { done: true });
    for (const step of [() => undefined, () => api.update.answer(null)]) {
      void [open.reload(), done.reload()];
      step();
      answerOld();
      expect(seen()).toEqual([[2], 9, [1, 3], 6]);
    }
    void [open.reload(), done.reload()];
    api.list.answer({ items: [item(2, false)], total: 9 });
    api.list.answer({ items: [item(1, true), item(3, true)], total: 6 });
    expect(seen()).toEqual([[2], 9, [1, 3], 6]);
  });

  it('takes in a created row that matches, under one handle', () => {
    const { api, done, seen, store } = board();
    void store.create({ title: 'a', done: true });
    const [draft] = done.rows();
    api.create.answer({ id: 9, title: 'a', done: true });
    expect([seen(), done.rows()[0]]).toEqual([[[1, 2], 10, [9, 3], 6], draft]);
    void store.create({ title: 'b', done: true });
    api.create.fail(REFUSED);
    expect(seen()).toEqual([[1, 2], 10, [9, 3], 6]);
  });

  it('follows what the server says of a row', () => {
    const { seen, store } = board();
    store.receive([item(2, true)]);
    store.evict([1]);
    expect(seen()).toEqual([[], 8, [2, 3], 6]);
  });

  it('counts a row from a page that it does not hold, without showing it', () => {
    const { api, edit, seen, store } = board();
    void store.refresh({ id: 8 });
    api.refresh.answer(item(8, false));
    expect(seen()).toEqual([[1, 2], 10, [3], 5]);
    void edit(8, { done: true });
    expect(seen()).toEqual([[1, 2], 9, [3, 8], 6]);
    api.update.fail(REFUSED);
    expect(seen()).toEqual([[1, 2], 10, [3], 5]);
  });

  it('counts a move made elsewhere once, whichever list hears of it first', () => {
    const { api, seen, store } = board();
    void store.refresh({ id: 1 });
    api.refresh.answer(item(1, false));
    void store.invalidate();
    api.list.answer({ items: [item(2, false)], total: 9 });
    api.list.answer({ items: [item(1, true), item(3, true)], total: 6 });
    expect(seen()).toEqual([[2], 9, [1, 3], 6]);
  });

  it('counts no fewer rows than it shows, if an answer is ahead of a save', () => {
    const { api, edit, open } = board();
    void edit(1, { done: true });
    void open.reload();
    api.list.answer({ items: [item(2, false)], total: 1 });
    expect([idsOf(open), open.total()]).toEqual([[2], 1]);
  });

  it('asks again if it opens after a message that the shared answer lacks', () => {
    const { api, column, done, store } = board();
    store.receive([item(4, true)]);
    const late = column(true);
    api.list.answer({ items: [item(3, true), item(4, true)], total: 6 });
    expect([idsOf(late), idsOf(done)]).toEqual([
      [3, 4],
      [3, 4],
    ]);
  });

  it('stays empty while it waits for a query', () => {
    const { api, edit, store } = setup();
    const query = signal<string | undefined>(undefined);
    const list = inComponent(() => injectList(store, query, { where: (t) => !!t.done }));
    void edit(1, { done: true });
    void store.create({ title: 'z', done: true });
    store.receive([item(4, true)]);
    expect([idsOf(list), list.total()]).toEqual([[], 0]);
    query.set('done');
    TestBed.tick();
    api.list.answer([item(4, true)]);
    expect(list.rows().map((row) => row.entity().title)).toEqual(['t4', 't1', 'z']);
    query.set(undefined);
    TestBed.tick();
    expect(idsOf(list)).toEqual([]);
  });

  it('keeps a move that is saved while its first answer is on the way', () => {
    const { api, column, done, edit } = board();
    done.destroy();
    void edit(1, { done: true });
    const late = column(true);
    api.update.answer(item(1, true));
    api.list.answer({ items: [item(3, true)], total: 5 });
    expect([idsOf(late), late.total()]).toEqual([[1, 3], 6]);
  });

  it('keeps a row that moved out and back, through an answer from in between', () => {
    const { api, edit, open } = board();
    void open.reload();
    for (const done of [true, false]) {
      void edit(1, { done });
      api.update.answer(item(1, done));
    }
    api.list.answer({ items: [item(2, false)], total: 9 });
    expect([idsOf(open), open.total()]).toEqual([[1, 2], 10]);
  });

  it('does not carry a rolled-back row to a remembered page', () => {
    const { api, edit, open } = board({ list: { staleTime: Infinity } });
    void open.loadPage(2);
    api.list.answer({ items: [item(4, false)], total: 10 });
    void edit(4, { done: true });
    api.update.fail(REFUSED);
    void open.loadPage(1);
    expect([idsOf(open), open.total()]).toEqual([[1, 2], 10]);
  });

  it('takes in an unsaved create if it opens later', () => {
    const { api, column, done, store } = board();
    done.destroy();
    void store.create({ title: 'z', done: true });
    const late = column(true);
    api.list.answer({ items: [item(3, true)], total: 5 });
    api.create.answer({ id: 9, title: 'z', done: true });
    expect([idsOf(late), late.total()]).toEqual([[3, 9], 6]);
  });

  it('counts a row once that moves there and back, and is then deleted', () => {
    const { api, edit, seen, store } = board();
    for (const done of [true, false, true]) {
      void edit(1, { done });
      api.update.answer(item(1, done));
    }
    expect(seen()).toEqual([[2], 9, [1, 3], 6]);
    void store.delete({ id: 1 });
    api.delete.answer(null);
    expect(seen()).toEqual([[2], 9, [3], 5]);
  });

  it('keeps a saved move when it goes back to an answer from before it', () => {
    const { api, edit, store } = setup({ rows: null, list: { staleTime: Infinity } });
    const done = signal(true);
    const list = inComponent(() => injectList(store, done, { where: (t) => t.done === done() }));
    api.list.answer({ items: [item(3, true)], total: 1 });
    done.set(false);
    TestBed.tick();
    api.list.answer({ items: [item(1, false)], total: 1 });
    void edit(1, { done: true });
    api.update.answer(item(1, true));
    done.set(true);
    TestBed.tick();
    api.list.answer({ items: [item(1, true), item(3, true)], total: 2 });
    expect([idsOf(list), list.total()]).toEqual([[1, 3], 2]);
  });

  it('shows an unsaved move if it opens later', () => {
    const { api, column, done, edit } = board();
    done.destroy();
    void edit(1, { done: true });
    const late = column(true);
    api.list.answer({ items: [item(3, true)], total: 5 });
    expect([idsOf(late), late.total()]).toEqual([[1, 3], 6]);
  });
});
