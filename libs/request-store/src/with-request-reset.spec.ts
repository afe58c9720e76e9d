import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import { describe, expect, it, vi } from 'vitest';
import { injectList, injectView, withRequestEntities, withRequestReset } from './index';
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

const kinds = async (outcomes: Promise<{ kind: string }>[]) =>
  (await Promise.all(outcomes)).map(({ kind }) => kind);

describe('reset', () => {
  it('cancels queued, retrying, debounced and bulk writes, and sends none of them', async () => {
    const { api, edit, store } = setup({ update: { retry: 5 }, like: { debounce: 100 } });
    const outcomes = [
      edit(1, { title: 'a' }),
      edit(1, { title: 'b' }),
      store.like({ id: 2 }),
      store.reload(),
    ];
    api.update.fail(LOST);
    const bulk = store.delete.many(Array.from({ length: 500 }, (_, id) => ({ id: id + 10 })));
    const sent = () => Object.values(api).map(({ calls }) => calls.length);
    const before = sent();
    store.reset();
    await vi.advanceTimersByTimeAsync(60_000);
    expect(await kinds(outcomes)).toEqual(Array(4).fill('cancelled'));
    expect((await bulk.result).outcomes).toEqual(Array(500).fill({ kind: 'cancelled' }));
    expect([sent(), store.pendingCount(), vi.getTimerCount()]).toEqual([before, 0, 0]);
  });

  it('drops rows, failures and the cache, and ignores late answers', async () => {
    const { api, edit, store } = setup({ list: { staleTime: Infinity } });
    void edit(1, { title: 'a' });
    api.update.fail(REFUSED);
    void store.create({ title: 'b' });
    void store.refresh({ id: 9 });
    void store.prefetch('other');
    store.reset();
    for (const { calls } of [api.create, api.refresh]) calls[0].answer(todo(9));
    api.list.calls[1].answer([todo(9)]);
    expect([store.rows(), store.failures(), store.entity(1), store.entity(9)]).toEqual([
      [],
      [],
      undefined,
      undefined,
    ]);
    expect([store.total(), store.listQuery(), store.listStatus().phase]).toEqual([
      0,
      undefined,
      'idle',
    ]);
    expect(await store.retry(1)).toEqual({ kind: 'ignored' });
    void store.load('all');
    expect([store.rows(), api.list.open().length]).toEqual([[], 1]);
  });

  it('ignores a message that was still being checked', async () => {
    const validate = async (value: unknown) => ({ value });
    const { store } = setup({ rows: null, entities: { parse: { '~standard': { validate } } } });
    store.receive([todo(1)]);
    store.reset();
    await vi.advanceTimersByTimeAsync(0);
    expect(store.entity(1)).toBeUndefined();
  });

  it("leaves a bulk's failures nothing to retry", async () => {
    const { api, store } = setup();
    const bulk = store.delete.many([{ id: 1 }]);
    api.delete.fail(REFUSED);
    store.reset();
    expect([(await bulk.retry().result).outcomes, api.delete.calls.length]).toEqual([[], 1]);
  });

  it('starts live lists, views and reads again, but no write', () => {
    const { api, injector, store } = setup({ rows: null });
    store.load(signal('own'), { injector });
    store.refresh(signal({ id: 1 }), { injector });
    store.like(signal({ id: 1 }), { injector });
    const view = inComponent(() => injectView(injectList(store, 'other'), {}));
    for (const call of api.list.open()) call.answer([todo(1)]);
    expect(idsOf(view)).toEqual([1]);
    store.reset();
    expect(idsOf(view)).toEqual([]);
    TestBed.tick();
    for (const call of api.list.open()) call.answer([todo(2)]);
    expect([idsOf(view), store.ids(), api.refresh.open().length, api.like.calls.length]).toEqual([
      [2],
      [2],
      1,
      1,
    ]);
  });
});

describe('a change of owner', () => {
  function signedIn(options = {}) {
    const owner = signal<string | undefined>('ann');
    return { owner, ...setup({ owner, ...options }) };
  }

  it.each([
    ['rows', ({ store }: ReturnType<typeof setup>) => store.rows().length],
    ['entity', ({ store }: ReturnType<typeof setup>) => store.entity(1)],
    ['status', ({ store }: ReturnType<typeof setup>) => store.status(1).hasError],
    ['failures', ({ store }: ReturnType<typeof setup>) => store.failures().length],
    ['total', ({ store }: ReturnType<typeof setup>) => store.total()],
    ['listQuery', ({ store }: ReturnType<typeof setup>) => store.listQuery()],
  ])('empties %s before any effect runs', (_, read) => {
    const todos = signedIn();
    void todos.edit(1, { title: 'a' });
    todos.api.update.fail(REFUSED);
    expect(read(todos)).toBeTruthy();
    todos.owner.set('bob');
    expect(read(todos)).toBeFalsy();
  });

  it.each(['an answer', 'a retry', 'resume'])(
    'sends no waiting write on %s in the same tick',
    async (next) => {
      const { api, edit, owner, store } = signedIn({ update: { retry: 1 } });
      const outcomes = [edit(1, { title: 'a' }), edit(1, { title: 'b' })];
      if (next === 'a retry') api.update.fail(LOST);
      if (next === 'resume') outcomes.push((store.pause(), edit(2, { title: 'c' })));
      const again = setTimeout(() => owner.set('bob'));
      if (next === 'a retry') vi.advanceTimersByTime(1000);
      else owner.set('bob');
      clearTimeout(again);
      if (next === 'an answer') api.update.answer(todo(1));
      store.resume();
      expect([new Set(await kinds(outcomes)), api.update.calls.length]).toEqual([
        new Set(['cancelled']),
        1,
      ]);
    },
  );

  it("keeps the new owner's first write and load, made in the same tick", () => {
    const { api, edit, owner, store } = signedIn();
    owner.set('bob');
    void store.load('all');
    void edit(5, { title: 'a' });
    TestBed.tick();
    expect([api.list.open().length, api.update.open().length]).toEqual([1, 1]);
  });

  it("ignores a list's answer in the same tick, and empties lists and views at once", () => {
    const { api, owner, store } = signedIn();
    const list = inComponent(() => injectList(store, 'a', { where: () => true }));
    const view = inComponent(() => injectView(list, {}));
    api.list.answer({ items: [todo(1)], total: 9, next: 'c' });
    void list.loadMore();
    expect(view.count()).toBe(1);
    owner.set('bob');
    api.list.answer([todo(2)]);
    expect([view.count(), list.total(), list.hasMore(), store.entity(2)]).toEqual([
      0,
      0,
      false,
      undefined,
    ]);
    TestBed.tick();
    expect(api.list.open()).toHaveLength(1);
  });

  it('sends no write that waits for a limit, an undo window or a chunk', async () => {
    const { api, edit, owner, store } = signedIn({
      entities: { scheduler: { concurrency: 1 } },
      delete: { delay: 100 },
    });
    const request = vi.fn(async () => []);
    void [edit(1, { title: 'a' }), edit(2, { title: 'b' }), store.delete({ id: 3 })];
    store.like.many([{ id: 3 }, { id: 4 }], { chunk: { size: 2, request } });
    owner.set('bob');
    api.update.answer(todo(1));
    await vi.advanceTimersByTimeAsync(1000);
    expect([
      api.update.calls.length,
      api.delete.calls,
      request.mock.calls,
      store.pendingCount(),
    ]).toEqual([1, [], [], 0]);
  });

  it("gives the new owner a bulk, and none of the old owner's failures to retry", async () => {
    const { api, edit, owner, store } = signedIn();
    void edit(1, { title: 'a' });
    api.update.fail(REFUSED);
    const old = store.like.many([{ id: 2 }]);
    api.like.fail(REFUSED);
    owner.set('bob');
    old.retry();
    void store.retry(1);
    store.delete.many([{ id: 5 }]);
    await vi.advanceTimersByTimeAsync(100);
    expect([api.update.calls.length, api.like.calls.length, api.delete.open().length]).toEqual([
      1, 1, 1,
    ]);
  });

  it('checks a message of the new owner against no earlier row', () => {
    const { owner, store } = signedIn({ entities: { parse: (value: Todo) => value } });
    owner.set('bob');
    store.receive([{ id: 1, done: true }], { partial: true });
    expect(store.entity(1)).toEqual({ id: 1, done: true });
  });

  it('stops the writes of a destroyed store', () => {
    const { api, destroy, edit, owner } = signedIn();
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    destroy();
    owner.set(undefined);
    TestBed.tick();
    expect(api.update.calls.map(({ state }) => state)).toEqual(['aborted']);
  });

  it('may come from a listener, as on a 401', () => {
    const { api, edit, owner, store } = signedIn();
    store.events$.subscribe(({ type }) => type === 'settled' && owner.set(undefined));
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    api.update.fail({ status: 401 });
    expect([api.update.calls.length, store.failures()]).toEqual([1, []]);
  });

  it('must be given as a function that returns the signal', () => {
    const Store = signalStore(
      withRequestEntities<Todo>(),
      withRequestReset(signal('ann') as never),
    );
    expect(() => provide(Store)).toThrow(/a function that returns a signal/);
  });
});
