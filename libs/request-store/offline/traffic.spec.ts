import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { manualRequest } from 'request-store/testing';
import { describe, expect, it, vi } from 'vitest';
import { LOST, todo } from '../src/todo-store.fixture';
import { setOnline, settle, useBrowser } from './tabs.fixture';

const { tab, reload, close } = useBrowser();
const upTo = (length: number) => Array.from({ length }, (_, index) => index + 1);
const drafts = (length: number) => upTo(length).map((number) => ({ title: `d${number}` }));
type Tab = Awaited<ReturnType<typeof tab>>;

/** Lets a dead page's claims run out, and answers every create. */
async function drain({ api, store }: Tab) {
  for (let id = 1000, round = 0; round < 40; round++) {
    await settle(500);
    for (const call of api.create.open()) call.answer(todo(id++));
  }
  return { sent: api.create.calls.length, inDoubt: store.failures().length };
}

describe('a reload leaves in doubt only the creates that were on their way', () => {
  it('in a bulk', async () => {
    const { store } = await tab();
    store.create.many(drafts(30), { concurrency: 2 });
    expect(await drain(await reload())).toEqual({ sent: 28, inDoubt: 2 });
  });

  it('in a bulk that met a 401', async () => {
    const { store, api } = await tab();
    store.create.many(drafts(20), { concurrency: 1 });
    await settle();
    api.create.fail({ status: 401 });
    expect(await drain(await reload())).toEqual({ sent: 20, inDoubt: 0 });
  });

  it.each([
    ['a bulk', {}, ({ store }: Tab): void => void store.create.many(drafts(8), { concurrency: 1 })],
    [
      'a scheduler',
      { entities: { scheduler: { concurrency: 1 } } },
      ({ store }: Tab) => drafts(8).forEach((draft) => void store.create(draft)),
    ],
  ])('when the network went while %s held the rest back', async (_, options, start) => {
    const first = await tab(options);
    start(first);
    await settle();
    setOnline(false);
    await settle();
    first.api.create.answer(todo(1));
    await close();
    setOnline(true);
    expect(await drain(await tab(options))).toEqual({ sent: 7, inDoubt: 0 });
  });
});

describe('a bulk endpoint', () => {
  async function deleteAll(count: number, size: number, error?: unknown) {
    const { store, sent } = await tab();
    const request = manualRequest<{ id: number | string }[], { id: number | string }[]>();
    const inputs = upTo(count).map((id) => ({ id }));
    const bulk = store.delete.many(inputs, { chunk: { size, request } as never });
    await settle(10);
    if (error) request.fail(error);
    await settle();
    store.resume();
    for (let round = 0; round < 10; round++) {
      await settle(1000);
      for (const call of request.open()) call.answer(call.input);
    }
    expect([bulk.progress().succeeded, sent('delete')]).toEqual([count, []]);
    return request.calls.map(({ input }) => input.length);
  }

  it('gets full chunks', async () => expect(await deleteAll(700, 500)).toEqual([500, 200]));

  it.each([{ status: 401 }, LOST])('gets a chunk again after %j', async (error) => {
    const sizes = await deleteAll(10, 4, error);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(14);
  });
});

describe('with a second tab open', () => {
  async function type(options: object, name: 'update' | 'like') {
    const tabs = [await tab(options), await tab(options)];
    tabs[0].store.receive([todo(1)]);
    for (const step of upTo(20)) {
      if (step <= 10) void tabs[0].store[name]({ id: 1, changes: { title: `t${step}` } });
      await settle(200);
      for (const { api } of tabs) for (const call of api[name].open()) call.answer(null);
    }
    return tabs.flatMap(({ sent }) => sent(name)).map(({ changes }) => changes.title);
  }

  it('a debounce holds', async () =>
    expect(await type({ update: { debounce: 500 } }, 'update')).toEqual(['t10']));

  it('a throttle holds', async () =>
    expect(await type({ like: { throttle: 5000 } }, 'like')).toEqual(['t1']));

  it('a delayed write can be undone', async () => {
    const options = { delete: { delay: 5000 } };
    const [first, second] = [await tab(options), await tab(options)];
    void first.store.delete({ id: 1 });
    await settle(4900);
    expect(second.store.pendingCount()).toBe(1);
    first.store.cancel(1);
    await settle(20_000);
    expect([first.sent('delete'), second.sent('delete')]).toEqual([[], []]);
  });
});

it('keeps a restored queue through a 401', async () => {
  const first = await tab();
  first.store.pause();
  for (const draft of drafts(3)) void first.store.create(draft);
  const next = await reload();
  for (const call of next.api.create.open()) call.fail({ status: 401 });
  await settle(60_000);
  expect([next.store.isPaused(), next.store.pendingCount()]).toEqual([true, 3]);
  next.store.resume();
  expect(await drain(next)).toEqual({ sent: 6, inDoubt: 0 });
});

it.each(['an answer was lost', 'its page closed'])(
  'retries a create under its first key after %s',
  async (cause) => {
    const first = await tab();
    void first.store.create({ title: 'new' });
    await settle();
    if (cause === 'an answer was lost') first.api.create.fail(LOST);
    const { store, api } = await reload();
    await settle(13_000);
    void store.retry(store.failures()[0].id);
    await settle();
    expect(api.create.calls[0].context.idempotencyKey).toBe(
      first.api.create.calls[0].context.idempotencyKey,
    );
  },
);

it('lets the app become stable while the server cannot be reached', async () => {
  const { store, api, edit } = await tab();
  void edit(1, { title: 'new' });
  await settle();
  const onStable = vi.fn();
  void TestBed.inject(ApplicationRef).whenStable().then(onStable);
  await settle();
  expect(onStable).not.toHaveBeenCalled();
  api.update.fail(LOST);
  await settle(100);
  expect([onStable.mock.calls.length, store.pendingCount()]).toEqual([1, 1]);
});

it('reports the write after the 100,000th, and drops none', { timeout: 120_000 }, async () => {
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const { store, edit } = await tab();
  store.pause();
  for (const id of upTo(100_001)) void edit(id, { title: 'new' });
  await settle();
  const [{ error, data }, ...more] = store.outbox().problems;
  expect([String(error), data, more]).toEqual([
    expect.stringContaining('The outbox is full'),
    { id: 100_001, changes: { title: 'new' } },
    [],
  ]);
  expect(store.pendingCount()).toBe(100_001);
});
