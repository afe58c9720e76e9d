import { signal } from '@angular/core';
import { memoryStorage, type MemoryStorage } from 'request-store/testing';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { LOST, REFUSED, todo, useVirtualTime } from '../src/todo-store.fixture';
import { page, setOnline, settle, tab } from './tabs.fixture';

useVirtualTime();
let storage: MemoryStorage;
beforeEach(() => void (storage = memoryStorage()));
afterEach(() => void vi.restoreAllMocks());

const reload = async (options?: object) => (
  await settle(),
  storage.reload(),
  tab(storage, options)
);

async function paused(options?: object) {
  const opened = await tab(storage, options);
  opened.store.receive([todo(1), todo(2)]);
  opened.store.pause();
  return opened;
}

describe('a write', () => {
  it('shows at once, is sent once it is stored, and is then gone from storage', async () => {
    const { api, edit, store } = await tab(storage);
    store.receive([todo(1)]);
    const outcome = edit(1, { title: 'b' });
    expect([store.entity(1)?.title, api.update.calls]).toEqual(['b', []]);
    await settle();
    api.update.answer(null);
    expect([(await outcome).kind, store.outbox()]).toEqual([
      'succeeded',
      { isReady: true, isDurable: true, problems: [] },
    ]);
    expect([
      (await reload()).store.pendingCount(),
      (await settle(60_000), vi.getTimerCount()),
    ]).toEqual([0, 0]);
  });

  it('of any kind shows after an offline reload, and goes in order once online', async () => {
    setOnline(false);
    const before = await tab(storage, { update: { debounce: 500 } });
    before.store.receive([todo(1), todo(2)]);
    void before.edit(1, { title: 'b' });
    void before.store.like({ id: 1 });
    before.store.delete.many([{ id: 2 }]);
    void before.store.create({ title: 'new' });
    const old = before.api;
    const { api, sent, store } = await reload();
    expect([
      store.entity(1)?.title,
      store.status(1).phase,
      store.entities(),
      store.pendingCount(),
    ]).toMatchObject(['b', 'paused', [{ title: 'new' }], 4]);
    expect([old.create.calls, api.create.calls]).toEqual([[], []]);
    before.store.pause();
    setOnline(true);
    await settle(2000);
    expect([sent('update'), sent('like'), sent('delete'), sent('create')]).toEqual([
      [{ id: 1, changes: { title: 'b' } }],
      [],
      [{ id: 2 }],
      [{ title: 'new' }],
    ]);
    api.update.answer(null);
    await settle();
    expect(sent('like')).toEqual([{ id: 1 }]);
  });

  it('comes back with the types of its values', async () => {
    const { edit } = await paused();
    const form = new FormData();
    form.append('photo', new File(['x'], 'a.png'));
    void edit(1, { due: new Date(5), tags: new Map([['a', new Set([1n])]]), form });
    const [{ changes }] = (await reload()).sent('update');
    expect([changes.due, changes.tags, changes.form.get('photo').name]).toEqual([
      new Date(5),
      new Map([['a', new Set([1n])]]),
      'a.png',
    ]);
  });

  it('that cannot be stored is reported at once, and sent from memory', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    const { api, edit, store } = await tab(storage);
    void edit(1, { price: new (class Money {})() });
    expect([String(store.outbox().problems[0].error), log.mock.calls.length]).toEqual([
      expect.stringContaining('instance of Money'),
      1,
    ]);
    api.update.answer(null);
    expect(store.outbox().problems).toEqual([]);
  });

  it('stays cancelled, and stays merged away', async () => {
    const { edit, store } = await paused({ like: { strategy: 'latest' } });
    void edit(1, { title: 'b' });
    void store.like({ id: 2, stars: 1 });
    await settle();
    store.cancel(1);
    void store.like({ id: 2, stars: 2 });
    const { sent, store: next } = await reload();
    expect([sent('like'), next.pendingCount()]).toEqual([[{ id: 2, stars: 2 }], 1]);
  });

  it('made before the outbox is ready goes after the stored ones', async () => {
    void (await paused()).edit(1, { title: 'old' });
    await settle();
    storage.reload();
    const { api, edit, sent, store } = page(storage)();
    const outcome = edit(1, { title: 'new' });
    await settle();
    expect(store.entity(1)?.title).toBe('new');
    for (let left = 2; left; left--) await (api.update.answer(null), settle());
    expect([sent('update').map(({ changes }) => changes.title), (await outcome).kind]).toEqual([
      ['old', 'new'],
      'succeeded',
    ]);
  });
});

describe('a write that may have been sent', () => {
  it.each([
    [false, 0],
    [true, 1],
  ])('with idempotent: %s goes again %d times', async (idempotent, times) => {
    const before = await tab(storage, { create: { idempotent } });
    void before.store.create({ title: 'new' });
    const { api, store } = await reload({ create: { idempotent } });
    await settle(12_000);
    expect(api.create.calls.map(({ context }) => context.idempotencyKey)).toEqual(
      Array(times).fill(before.api.create.calls[0].context.idempotencyKey),
    );
    expect(store.failures().map(({ error }) => String(error))).toEqual(
      Array(1 - times).fill(expect.stringContaining('the server may have it')),
    );
  });
});

describe('an error', () => {
  it('of the network waits, a 401 pauses, and a refusal is kept without holding up others', async () => {
    const { api, edit, store } = await tab(storage);
    void edit(1, { title: 'b' });
    await settle();
    api.update.fail(LOST);
    expect([store.status(1).phase, store.failures()]).toEqual(['retrying', []]);
    await settle(1000);
    api.update.fail({ status: 401 });
    await settle(60_000);
    expect([store.isPaused(), api.update.open(), store.pendingCount()]).toEqual([true, [], 1]);
    store.resume();
    await settle();
    api.update.fail(REFUSED);
    void edit(2, { title: 'c' });
    await settle();
    expect([store.failures().length, api.update.open().length]).toEqual([1, 1]);
  });

  it.each(['retry', 'dismiss'] as const)(
    'outlasts a reload with no header, until %s',
    async (method) => {
      const before = await tab(storage);
      void before.edit(1, { title: 'b' });
      await settle();
      before.api.update.fail({ status: 422, error: { title: ['No'] }, headers: { secret: 1 } });
      const { api, store } = await reload();
      expect(store.failures()).toMatchObject([{ id: 1, input: { changes: { title: 'b' } } }]);
      expect(store.failures()[0].error).toEqual({ status: 422, error: { title: ['No'] } });
      void store[method](1);
      await settle();
      if (method === 'retry') api.update.answer(null);
      const last = await reload();
      expect([last.store.failures(), last.store.pendingCount()]).toEqual([[], 0]);
    },
  );
});

describe('temporary ids', () => {
  it.each([true, false])(
    'give way to the real one after a reload; the parent was saved before: %s',
    async (isSaved) => {
      const open = page(storage);
      const [projects, tasks] = [open(), open({ outbox: { name: 'tasks' } })];
      tasks.store.pause();
      if (!isSaved) projects.store.pause();
      void projects.store.create({ title: 'project' });
      const [parent] = projects.store.ids();
      void projects.edit(parent, { done: true });
      void tasks.store.create({ title: 'task', parent });
      await settle();
      projects.store.pause();
      if (isSaved) projects.api.create.answer(todo(7));
      await settle();
      storage.reload();
      const reopen = page(storage);
      const newTasks = reopen({ outbox: { name: 'tasks' } });
      await settle();
      const newProjects = reopen();
      await settle();
      if (!isSaved) newProjects.api.create.answer(todo(7));
      await settle();
      expect([newProjects.sent('update'), newTasks.sent('create')]).toEqual([
        [{ id: 7, changes: { done: true } }],
        [{ title: 'task', parent: 7 }],
      ]);
    },
  );
});

describe('owners', () => {
  it("keep each one's writes unseen and unsent until they are back", async () => {
    const owner = signal<string | undefined>('ann');
    const { api, edit, store } = await paused({ outbox: { owner: () => owner } });
    void edit(1, { title: 'b' });
    store.resume();
    for (const other of ['bob', undefined]) {
      owner.set(other);
      await settle(60_000);
      expect([store.entity(1), api.update.calls, store.outbox().isDurable]).toEqual([
        undefined,
        [],
        !!other,
      ]);
    }
    owner.set('ann');
    await settle();
    await settle();
    expect([store.entity(1)?.title, api.update.calls.length]).toEqual(['b', 1]);
  });

  it('hide them on a reset, until the next visit', async () => {
    const { edit, store } = await paused();
    void edit(1, { title: 'b' });
    store.reset();
    await settle();
    expect([store.pendingCount(), (await reload()).store.pendingCount()]).toEqual([0, 1]);
  });

  it('can erase them, in every tab', async () => {
    const [one, two] = [await paused(), await paused()];
    void one.edit(1, { title: 'b' });
    await settle();
    await one.store.eraseOutbox();
    await settle();
    expect([one, two, await reload()].map(({ store }) => store.pendingCount())).toEqual([0, 0, 0]);
  });
});

describe('another version of the app', () => {
  it('migrates what it can, and keeps and reports the rest', async () => {
    const { edit, store } = await paused();
    void edit(1, { name: 'b' });
    void store.like({ id: 2 });
    const migrate = (write: { operation: string; input: { changes: { name: string } } }) =>
      write.operation === 'like'
        ? { ...write, operation: 'gone' }
        : { ...write, input: { id: 1, changes: { title: write.input.changes.name } } };
    const newer = await reload({ outbox: { version: 2, migrate } });
    expect(newer.sent('update')).toEqual([{ id: 1, changes: { title: 'b' } }]);
    expect(newer.store.outbox().problems).toMatchObject([
      {
        data: { input: { id: 2 } },
        error: { message: expect.stringContaining('no action named "gone"') },
      },
    ]);
    expect((await reload()).sent('like')).toEqual([{ id: 2 }]);
  });
});

describe('rows: true', () => {
  it('starts offline with the last list, stale, and reads it again once online', async () => {
    const options = { outbox: { rows: true } };
    const before = await tab(storage, options);
    void before.store.load('all');
    before.api.list.answer({ items: [todo(1), todo(2)], total: 9 });
    before.store.pause();
    void before.edit(1, { title: 'b' });
    await settle(300);
    storage.reload();
    setOnline(false);
    const { api, store } = page(storage)(options);
    void store.load('all');
    api.list.fail(LOST);
    await settle();
    expect([store.entities(), store.total(), store.listStatus().isStale]).toEqual([
      [todo(1, { title: 'b' }), todo(2)],
      9,
      true,
    ]);
    setOnline(true);
    await settle();
    api.list.answer([todo(1)]);
    expect(store.ids()).toEqual([1]);
  });
});

describe('tabs', () => {
  it("see each other's writes wait and settle, and send each once", async () => {
    const tabs = [await paused(), await paused(), await paused()];
    const outcome = tabs[0].store.create({ title: 'new' });
    await settle();
    expect(tabs.map(({ store }) => store.entities().at(-1)?.title)).toEqual(Array(3).fill('new'));
    for (const { store } of tabs.slice(1)) store.resume();
    await settle();
    const calls = tabs.flatMap(({ api }) => api.create.calls);
    expect(calls).toHaveLength(1);
    calls[0].answer(todo(7));
    await settle();
    expect([tabs.map(({ store }) => store.ids()), (await outcome).kind]).toEqual([
      Array(3).fill([1, 2, 7]),
      'succeeded',
    ]);
  });

  it("keep a row's order", async () => {
    const tabs = [await paused(), await paused()];
    for (const title of 'abcd') {
      void tabs[Number('bd'.includes(title))].edit(1, { title });
      if (title !== 'a') await settle();
    }
    expect(tabs.map(({ store }) => store.entity(1)?.title)).toEqual(['d', 'd']);
    for (const { store } of tabs) store.resume();
    const titles = [];
    for (await settle(); tabs[0].store.pendingCount(); await settle()) {
      const open = tabs.flatMap(({ api }) => api.update.open());
      expect(open).toHaveLength(1);
      titles.push(open[0].input.changes.title);
      open[0].answer(null);
    }
    expect([titles.toSorted(), titles.at(-1)]).toEqual([titles, 'd']);
  });

  it('leave a slow write with the tab that is sending it', async () => {
    const [one, two] = [await tab(storage), await tab(storage)];
    void one.edit(1, { title: 'b' });
    await settle(60_000);
    expect([one.api.update.calls.length, two.api.update.calls.length]).toEqual([1, 0]);
  });

  it('send a failure once that both retry at the same moment', async () => {
    const tabs = [await tab(storage), await tab(storage)];
    void tabs[0].store.create({ title: 'new' });
    await settle();
    tabs[0].api.create.fail(REFUSED);
    await settle();
    for (const { store } of tabs) void store.retry(store.failures()[0].id);
    await settle();
    const [call, ...others] = tabs.flatMap(({ api }) => api.create.open());
    call.answer(todo(7));
    await settle();
    expect([
      others,
      ...tabs.map(({ store }) => [store.ids(), store.pendingCount(), store.failures()]),
    ]).toEqual([[], [[7], 0, []], [[7], 0, []]]);
  });
});
