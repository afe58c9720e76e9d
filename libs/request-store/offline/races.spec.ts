/* eslint-disable @typescript-eslint/no-explicit-any -- the fixture's requests are untyped */
import { mergeConflicts } from 'request-store/http';
import { manualRequest, memoryStorage, type MemoryStorage } from 'request-store/testing';
import { beforeEach, describe, expect, it } from 'vitest';
import { LOST, REFUSED, todo, useVirtualTime } from '../src/todo-store.fixture';
import { settle, tab } from './tabs.fixture';

useVirtualTime();
let storage: MemoryStorage;
beforeEach(() => void (storage = memoryStorage()));

/** A tab whose way to the storage can fail or stall, and whose updates merge conflicts. */
async function open(update?: object) {
  const link = { isBroken: false, stall: undefined as Promise<void> | undefined };
  const own: MemoryStorage = {
    ...storage,
    connect(box, onNews) {
      const { exchange, close } = storage.connect(box, onNews);
      return {
        close,
        async exchange(since, decide) {
          if (link.isBroken) throw new Error('Aborted');
          await exchange(since, decide);
          await link.stall;
        },
      };
    },
  };
  const [read, write] = [manualRequest<any, any, any>(), manualRequest<any, any, any>()];
  const opened = await tab(own, {
    update: { request: mergeConflicts({ read, write }), ...update },
  });
  opened.store.receive([todo(1, { title: 'a' })]);
  const failures = () => opened.store.failures().map(({ input }) => input);
  const titles = () => write.calls.map(({ input }) => input.changes.title);
  return { ...opened, link, read, write, failures, titles };
}

describe('while storage fails', () => {
  it('a create that went from memory is not sent by another tab once it is stored', async () => {
    const [one, two] = [await open(), await open()];
    one.link.isBroken = true;
    void one.store.create({ title: 'new' });
    await settle();
    one.link.isBroken = false;
    await settle(30_000);
    expect([one.sent('create').length, two.store.pendingCount(), two.sent('create')]).toEqual([
      1,
      1,
      [],
    ]);
  });

  it('a create waits for a transaction that may still store it', async () => {
    const [one, two] = [await open(), await open()];
    one.link.isBroken = true;
    one.store.pause();
    void one.store.create({ title: 'new' });
    await settle();
    Object.assign(one.link, { isBroken: false, stall: new Promise(() => undefined) });
    await settle(1000);
    one.store.resume();
    await settle();
    expect([one.sent('create').length, two.sent('create').length]).toEqual([0, 1]);
  });

  it('the retry of a stored create waits, since another tab may retry it too', async () => {
    const [one, two] = [await open(), await open()];
    void one.store.create({ title: 'new' });
    await settle();
    one.api.create.fail(REFUSED);
    await settle();
    one.link.isBroken = true;
    for (const { store } of [one, two]) void store.retry(store.failures()[0].id);
    await settle();
    expect([one.api.create.open().length, two.api.create.open().length]).toEqual([0, 1]);
  });

  it('the retry of an update that went from memory keeps its failure, though another tab retried first', async () => {
    const [one, two] = [await open(), await open()];
    void one.edit(1, { title: 'b' });
    await settle();
    one.write.fail(REFUSED);
    await settle();
    one.link.isBroken = true;
    for (const { store } of [one, two]) void store.retry(1);
    await settle();
    two.write.fail(REFUSED);
    one.link.isBroken = false;
    await settle(1000);
    await one.store.retry(1);
    one.write.fail(REFUSED);
    await settle();
    expect([one.failures(), two.failures()]).toEqual(
      Array(2).fill([{ id: 1, changes: { title: 'b' } }]),
    );
  });

  async function overtake() {
    const [one, two] = [await open(), await open()];
    one.link.isBroken = true;
    void two.edit(1, { title: 'first' });
    await settle();
    void one.edit(1, { title: 'second' });
    await settle();
    one.link.isBroken = false;
    await settle(1000);
    return [one, two];
  }

  it('an update that went out of turn keeps its failure when the earlier one is saved', async () => {
    const [one, two] = await overtake();
    one.write.fail(REFUSED);
    await settle();
    two.write.answer(todo(1, { title: 'first' }));
    await settle();
    expect([one.failures(), two.failures()]).toEqual(
      Array(2).fill([{ id: 1, changes: { title: 'second' } }]),
    );
  });

  it('an update that went out of turn and was lost lets the earlier one go first', async () => {
    const [one, two] = await overtake();
    two.link.isBroken = true;
    one.write.fail(LOST);
    await settle(15_000);
    expect(one.titles()).toEqual(['second', 'first']);
  });
});

it('sends two edits that merge in one tick without delay', async () => {
  const { edit, titles } = await open({ strategy: 'latest' });
  for (const title of 'bc') void edit(1, { title });
  await settle();
  expect(titles()).toEqual(['c']);
});

describe('a failure', () => {
  async function failedDraft() {
    const [one, two] = [await open(), await open()];
    void one.store.create({ title: 'new' });
    await settle();
    one.api.create.fail(REFUSED);
    await settle();
    return { one, two, id: one.store.failures()[0].id };
  }

  it('keeps both edits that two tabs make to its draft at once', async () => {
    const { one, two, id } = await failedDraft();
    void one.edit(id, { title: 'mended' });
    void two.edit(id, { done: true });
    await settle();
    expect([one.failures(), two.failures()]).toEqual(
      Array(2).fill([{ title: 'mended', done: true }]),
    );
  });

  it('that two tabs retry at once keeps an edit that follows the later retry', async () => {
    const { one, two, id } = await failedDraft();
    for (const { store } of [one, two]) void store.retry(id);
    void two.edit(id, { title: 'b' });
    await settle();
    one.store.pause();
    one.api.create.answer(todo(7));
    await settle();
    expect(two.titles()).toEqual(['b']);
  });

  it('is retried with an edit that another tab has just stored', async () => {
    const { one, two, id } = await failedDraft();
    one.store.pause();
    void one.edit(id, { title: 'mended' });
    void two.store.retry(id);
    await settle();
    expect(two.sent('create')).toEqual([{ title: 'mended' }]);
  });

  it('is not overwritten by a tab that knew only one of its merged writes', async () => {
    const [one, two] = [await open({ strategy: 'latest' }), await open({ strategy: 'latest' })];
    for (const { store } of [one, two]) store.pause();
    void one.edit(1, { title: 'b' });
    await settle();
    two.link.isBroken = true;
    void one.edit(1, { title: 'c' });
    one.store.resume();
    await settle();
    one.write.fail(REFUSED);
    two.store.resume();
    await settle();
    two.write.fail(REFUSED);
    two.link.isBroken = false;
    await settle(30_000);
    expect([one.failures(), two.failures()]).toEqual(
      Array(2).fill([{ id: 1, changes: { title: 'c' } }]),
    );
  });

  it('has the same input in every tab, after merging and after an edit of its draft', async () => {
    const [one, two] = [await open({ strategy: 'latest' }), await open()];
    two.store.pause();
    one.store.pause();
    for (const title of 'bc') void one.edit(1, { title });
    void one.store.create({ title: 'new' });
    await settle();
    one.store.resume();
    await settle();
    one.write.fail(REFUSED);
    one.api.create.fail(REFUSED);
    await settle();
    void one.edit(one.store.failures()[1].id, { title: 'mended' });
    await settle();
    expect(two.failures()).toEqual([{ id: 1, changes: { title: 'c' } }, { title: 'mended' }]);
  });
});

describe('a tab that stops while it is sending', () => {
  it("and then stores a create's answer leaves one copy of each edit of that draft", async () => {
    const [one, two] = [await open(), await open()];
    void one.store.create({ title: 'new' });
    await settle();
    one.link.isBroken = true;
    await settle(4000);
    void two.edit(two.store.ids()[1], { title: 'b' });
    await settle(8000);
    one.api.create.answer(todo(7));
    one.store.pause();
    one.link.isBroken = false;
    await settle(30_000);
    expect([two.failures().length + two.store.pendingCount(), two.store.ids()]).toEqual([
      1,
      [1, 7],
    ]);
  });

  it('is relieved within 12 seconds, and its late error leaves no failure', async () => {
    const [one, two] = [
      await open({ strategy: 'latest', debounce: 10 }),
      await open({ strategy: 'latest' }),
    ];
    for (const title of 'bc') void one.edit(1, { title });
    await settle(10);
    one.link.isBroken = true;
    await settle(12_000);
    expect(two.write.open()).toHaveLength(1);
    while (two.write.open().length) await (two.write.answer(null), settle());
    one.link.isBroken = false;
    await settle(30_000);
    one.write.fail(REFUSED);
    await settle();
    expect([one.failures(), one.store.pendingCount()]).toEqual([[], 0]);
  });
});

describe('a tab that was cut off while sending', () => {
  async function relieve() {
    const [one, two] = [await open(), await open()];
    void one.edit(1, { title: 'b' });
    await settle();
    one.link.isBroken = true;
    void two.edit(1, { done: true });
    await settle(12_000);
    while (two.write.open().length) await (two.write.fail(REFUSED), settle());
    return one;
  }

  it('learns after a lost answer that the write has failed elsewhere', async () => {
    const one = await relieve();
    one.write.fail(LOST);
    one.link.isBroken = false;
    await settle(60_000);
    // The other tab has merged its own update with it, and the server has refused each.
    expect([one.store.pendingCount(), one.failures().length]).toEqual([0, 2]);
  });

  it('leaves the failure of a later write that was merged with its own', async () => {
    const one = await relieve();
    one.write.answer(null);
    one.link.isBroken = false;
    await settle(60_000);
    expect(one.failures()).toMatchObject([{ id: 1, changes: { done: true } }]);
  });
});

describe("somebody else's edit", () => {
  it('is unseen while it lies under an earlier edit', async () => {
    const { edit, store, titles } = await open({ strategy: 'concat' });
    store.pause();
    void edit(1, { title: 'b' });
    store.receive([todo(1, { title: 'theirs' })]);
    void edit(1, { title: 'c' });
    store.resume();
    await settle();
    expect([titles(), store.failures().length]).toEqual([[], 2]);
  });

  it('is unseen in a tab that knows the row only from storage', async () => {
    const [one, two] = [await open({ strategy: 'concat' }), await open()];
    two.store.evict([1]);
    two.link.isBroken = true;
    void one.edit(1, { done: true });
    void one.edit(1, { title: 'b' });
    await settle();
    one.store.pause();
    one.write.fail({ status: 412 });
    one.read.answer(todo(1, { title: 'theirs', version: 2 }));
    one.write.answer(todo(1, { title: 'theirs', done: true, version: 3 }));
    await settle();
    two.link.isBroken = false;
    await settle(5000);
    for (const call of two.read.open())
      call.answer(todo(1, { title: 'theirs', done: true, version: 3 }));
    await settle();
    expect([two.titles(), two.store.failures().length]).toEqual([[], 1]);
  });

  it("is unseen when it comes with another tab's answer", async () => {
    const [one, two] = [await open(), await open()];
    void one.edit(1, { done: true });
    await settle();
    one.store.pause();
    void two.edit(1, { title: 'b' });
    one.write.fail({ status: 412 });
    one.read.answer(todo(1, { title: 'theirs' }));
    await settle();
    one.write.answer(todo(1, { title: 'theirs', done: true }));
    await settle();
    two.read.answer(todo(1, { title: 'theirs', done: true }));
    await settle();
    expect([two.titles(), two.store.failures().length]).toEqual([[], 1]);
  });
});

describe("the user's own earlier edit", () => {
  it('is no conflict after a reload, and the next carries its version', async () => {
    const before = await open({ strategy: 'concat' });
    for (const title of 'bc') void before.edit(1, { title });
    await settle();
    before.store.pause();
    const saved = { ...todo(1, { title: 'b' }), version: 2 };
    before.write.answer(saved);
    await settle();
    storage.reload();
    const write = manualRequest<any, any, any>();
    await tab(storage, {
      update: { request: mergeConflicts({ read: manualRequest<any, any, any>(), write }) },
    });
    expect(write.calls.map(({ context }) => context.current)).toEqual([saved]);
  });

  it('is no conflict for a retry that is restored', async () => {
    const before = await open({ strategy: 'concat' });
    for (const title of 'bc') void before.edit(1, { title });
    await settle();
    before.write.answer(todo(1, { title: 'b' }));
    await settle();
    before.write.fail(REFUSED);
    await settle();
    before.store.pause();
    void before.store.retry(1);
    await settle();
    storage.reload();
    const { read, titles, write } = await open();
    for (const call of write.open()) call.fail({ status: 412 });
    read.answer(todo(1, { title: 'b', done: true }));
    await settle();
    expect([titles().at(-1), write.open().length]).toEqual(['c', 1]);
  });

  it('is no conflict when its answer was lost', async () => {
    const { edit, read, titles, write } = await open({ strategy: 'concat' });
    for (const title of 'bc') void edit(1, { title });
    await settle();
    write.fail(LOST);
    await settle(1000);
    write.fail({ status: 412 });
    read.answer(todo(1, { title: 'b' }));
    write.answer(todo(1, { title: 'b' }));
    await settle();
    expect(titles().at(-1)).toBe('c');
  });
});
