import { manualRequest } from 'request-store/testing';
import { describe, expect, it, vi } from 'vitest';
import { LOST, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const range = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);
const named = (ids: number[]) => ids.map((id) => ({ id }));
const edits = (ids: number[]) => ids.map((id) => ({ id, changes: { title: 'bulk' } }));
const todos = (ids: number[]) => ids.map((id) => todo(id));
const flush = () => vi.advanceTimersByTimeAsync(5);

/** Rows 1 to 20 are listed. */
function chunked(options: Parameters<typeof setup>[0] = {}) {
  const request = manualRequest<unknown[], { id: number; error?: unknown }[]>();
  const made = setup({ rows: todos(range(1, 20)), ...options });
  const readIds = () => made.api.refresh.calls.map(({ input }) => input.id);
  return { ...made, request, readIds, chunk: { size: 250, request } };
}

describe('a bulk that is cancelled', () => {
  it.each([false, true])(
    'names the chunk that was on its way, and reads the list once (invalidate: %s)',
    async (invalidate) => {
      const { api, chunk, request, store } = chunked({ delete: { invalidate } });
      const bulk = store.delete.many(named(range(1, 1250).reverse()), { chunk });
      await flush();
      request.answer(named(range(1001, 1250)));
      await flush();
      bulk.cancel();
      const { succeeded, inDoubt } = await bulk.result;
      expect([succeeded.length, inDoubt]).toEqual([250, named(range(751, 1000).reverse())]);
      expect(bulk.progress()).toMatchObject({ settled: 1250, succeeded: 250 });
      api.list.answer(todos(range(1, 20)));
      await flush();
      expect([api.list.calls.length, api.refresh.calls, store.pendingCount()]).toEqual([2, [], 0]);
    },
  );

  it('names the single requests that were on their way', async () => {
    const { api, readIds, store } = chunked();
    const bulk = store.update.many(edits(range(1, 9)), { concurrency: 2 });
    bulk.cancel();
    expect((await bulk.result).inDoubt).toEqual(edits([1, 2]));
    expect([readIds(), api.list.open()]).toEqual([[1, 2], []]);
  });

  it('names an input that waits to repeat a lost try, and not one that was turned away', async () => {
    const { api, store } = chunked({ update: { retry: 1 } });
    const bulk = store.update.many(edits([1, 2]));
    api.update.fail({ status: 429 });
    api.update.fail(LOST);
    bulk.cancel();
    expect((await bulk.result).inDoubt).toEqual(edits([2]));
  });

  it('has nothing in doubt if nothing had left', async () => {
    const { store } = chunked({ delete: { delay: 1000 } });
    const bulk = store.delete.many(named([1, 2]));
    bulk.cancel();
    expect(await bulk.result).not.toHaveProperty('inDoubt');
  });
});

it('tells a failure with no verdict from a refusal', async () => {
  const { api, store } = chunked();
  const bulk = store.update.many(edits([1, 2]));
  api.update.fail(REFUSED);
  api.update.fail({ status: 504 });
  const { failed, inDoubt } = await bulk.result;
  expect([failed.length, inDoubt]).toEqual([2, edits([2])]);
});

describe('doubt about many rows', () => {
  async function lose(made: ReturnType<typeof chunked>) {
    made.store.update.many(edits(range(1, 100)), { chunk: made.chunk });
    await flush();
    made.request.fail(LOST);
    await flush();
    return made;
  }

  it('is settled by one read of the list', async () => {
    const { api, readIds, store, titles } = await lose(chunked());
    api.list.answer(range(1, 20).map((id) => todo(id, { title: 'bulk' })));
    await flush();
    expect([new Set(titles()), store.status(1).isStale]).toEqual([new Set(['bulk']), false]);
    expect([api.list.calls.length, readIds(), store.pendingCount()]).toEqual([2, [], 0]);
  });

  it('still reads a row by id that is open on its own page, or has more than the list tells', async () => {
    const made = chunked({ list: { partial: true } });
    const { api, readIds, store } = made;
    void store.refresh({ id: 50 });
    api.refresh.answer(todo(50));
    store.receive([todo(3, { note: 'a detail' })]);
    await lose(made);
    api.list.answer(todos(range(1, 20)));
    await flush();
    expect(readIds().slice(1)).toEqual([3, 50]);
  });

  it.each(['fails', 'hangs'])('reads the rows on screen by id if the list %s', async (fate) => {
    const { api, readIds } = await lose(chunked());
    if (fate === 'fails') api.list.fail(REFUSED);
    await vi.advanceTimersByTimeAsync(10_000);
    while (api.refresh.open().length) api.refresh.answer(todo(api.refresh.open()[0].input.id));
    expect(readIds()).toEqual(range(1, 20));
  });

  it('costs six reads and the list when single writes are lost together', async () => {
    const { api, edit, readIds } = chunked();
    for (const id of range(1, 20)) void edit(id, { title: 'new' });
    for (const call of api.update.open()) call.fail(LOST);
    await flush();
    api.list.answer(todos(range(1, 20)));
    await flush();
    expect([api.list.calls.length, readIds()]).toEqual([2, range(1, 6)]);
  });
});
