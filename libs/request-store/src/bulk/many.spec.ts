import { of } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { LOST, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const range = (length: number) => Array.from({ length }, (_, index) => index + 1);
const rows = (length: number) => range(length).map((id) => todo(id));
const edits = (length: number) => range(length).map((id) => ({ id, changes: { title: 'bulk' } }));
const flush = () => vi.advanceTimersByTimeAsync(0);

describe('many', () => {
  it('removes six of ten rows when four deletes are refused, and lists both sets', async () => {
    const { api, store } = setup({ rows: rows(10) });
    const bulk = store.delete.many(
      range(10).map((id) => ({ id })),
      { concurrency: 3 },
    );
    expect([store.status(3).phase, store.status(4).phase, store.pendingCount()]).toEqual([
      'running',
      'queued',
      10,
    ]);
    for (const id of range(10)) {
      expect(api.delete.open()).toHaveLength(Math.min(3, 11 - id));
      if (id <= 4) api.delete.fail({ status: 409, id });
      else api.delete.answer(null);
      await flush();
    }
    const { succeeded, failed, outcomes } = await bulk.result;
    expect([store.ids(), store.status(2).error]).toEqual([[1, 2, 3, 4], { status: 409, id: 2 }]);
    expect([succeeded.length, failed[1], outcomes[9].kind]).toEqual([
      6,
      { input: { id: 2 }, error: { status: 409, id: 2 } },
      'succeeded',
    ]);
    expect(bulk.progress()).toEqual({ total: 10, settled: 10, succeeded: 6, failed: 4 });
  });

  it.each([3, 900])(
    'keeps a single write to row %d behind the bulk write that has not had its turn',
    async (id) => {
      const { api, edit, store } = setup({ rows: rows(1000) });
      store.update.many(edits(1000), { concurrency: 1 });
      void edit(id, { title: 'single' });
      for (let turn = 0; turn < 5; turn++) {
        api.update.answer(null);
        await flush();
      }
      const sent = api.update.calls.filter(({ input }) => input.id === id);
      expect([sent.map(({ input }) => input.changes.title), store.entity(id)?.title]).toEqual([
        ['bulk', 'single'],
        'single',
      ]);
    },
  );

  it('keeps two bulks in order, and gives the page a turn between slices', async () => {
    const { store, titles } = setup({ rows: rows(1000), update: { request: () => of(null) } });
    const first = store.update.many(edits(1000));
    const second = store.update.many(
      edits(1000)
        .reverse()
        .map(({ id }) => ({ id, changes: { title: 'second' } })),
    );
    expect(first.progress().settled).toBeLessThan(1000);
    await vi.runAllTimersAsync();
    expect([new Set(titles()), second.progress().succeeded, store.pendingCount()]).toEqual([
      new Set(['second']),
      1000,
      0,
    ]);
  });

  it('does not let busy rows hold up the rest', () => {
    const { api, store } = setup();
    void store.like({ id: 1 });
    store.update.many(edits(3), { concurrency: 1 });
    expect(api.update.calls).toMatchObject([{ input: { id: 2 } }]);
  });

  it("cancels what is unsettled, and leaves a user's own edit alone", async () => {
    const { api, edit, store, titles } = setup({ rows: rows(1000) });
    const bulk = store.update.many(edits(1000), { concurrency: 1 });
    void edit(2, { title: 'mine' });
    api.update.answer(null);
    store.cancel(700);
    bulk.cancel();
    expect(new Set((await bulk.result).outcomes.slice(1).map(({ kind }) => kind))).toEqual(
      new Set(['cancelled']),
    );
    expect(titles().slice(0, 3)).toEqual(['bulk', 'mine', 't3']);
    expect(api.update.open()).toMatchObject([{ input: { changes: { title: 'mine' } } }]);
  });

  it('retries the failed inputs, but not one that has been overwritten since', async () => {
    const { api, edit, store } = setup();
    const bulk = store.update.many(edits(3));
    api.update.fail(REFUSED);
    api.update.fail(REFUSED);
    api.update.answer(null);
    void edit(1, { title: 'newer' });
    api.update.answer(null);
    const again = bulk.retry();
    api.update.answer(null);
    expect((await again.result).outcomes.map(({ kind }) => kind)).toEqual([
      'superseded',
      'succeeded',
    ]);
    expect([store.entity(1)?.title, store.entity(2)?.title, store.failures()]).toEqual([
      'newer',
      'bulk',
      [],
    ]);
  });

  it('gives the whole bulk one undo window, and invalidates the list once', async () => {
    const { api, store } = setup({ delete: { delay: 1000, invalidate: true, optimistic: true } });
    store.delete.many([{ id: 1 }, { id: 2 }, { id: 3 }]);
    store.cancel(1);
    await vi.advanceTimersByTimeAsync(999);
    expect([store.ids(), api.delete.calls]).toEqual([[1], []]);
    await vi.advanceTimersByTimeAsync(1);
    api.delete.answer(null);
    api.delete.answer(null);
    await flush();
    api.list.answer([todo(1)]);
    expect(api.list.calls).toHaveLength(2);
  });

  it('finishes its writes after the store is destroyed, and stops its reads', async () => {
    const { destroy, store } = setup({
      rows: rows(500),
      update: { request: () => Promise.resolve() },
    });
    const bulks = [store.update.many(edits(500)), store.refresh.many(edits(500))];
    destroy();
    await vi.runAllTimersAsync();
    expect(bulks.map(({ progress }) => progress())).toMatchObject([
      { succeeded: 500 },
      { settled: 500, succeeded: 0 },
    ]);
  });

  it('fails a malformed input alone, settles an empty bulk, and refuses wrong options', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    const { store } = setup({ update: { request: () => of(null) } });
    expect(
      (await store.update.many([null as never, ...edits(1)]).result).outcomes.map(
        ({ kind }) => kind,
      ),
    ).toEqual(['failed', 'succeeded']);
    expect((await store.update.many([]).result).outcomes).toEqual([]);
    expect(() => store.update.many([], { concurrency: 0 })).toThrow(
      /update.many: "concurrency" must be/,
    );
    expect(() => store.update.many(5 as never)).toThrow(/needs an array/);
    log.mockRestore();
  });
});

describe('many, in chunks', () => {
  function chunked(options: Parameters<typeof setup>[0] = {}) {
    const todos = setup({ rows: rows(5), ...options });
    const request = manualRequest<
      { id: unknown }[],
      never[] | { id?: number; value?: never; error?: unknown }[]
    >();
    const start = () => todos.store.update.many(edits(5), { chunk: { size: 3, request } });
    return {
      ...todos,
      request,
      start,
      sent: () => request.calls.map(({ input }) => input.map(({ id }) => id)),
    };
  }

  it('sends one after another, and matches the results by id', async () => {
    const { request, sent, start, store } = chunked();
    const bulk = start();
    await flush();
    expect([sent(), store.status(4).phase]).toEqual([[[1, 2, 3]], 'queued']);
    request.answer([{ id: 3, error: REFUSED }, { id: 1 }]);
    await flush();
    request.fail(LOST);
    const { outcomes } = await bulk.result;
    expect(sent()).toEqual([
      [1, 2, 3],
      [4, 5],
    ]);
    expect(outcomes).toMatchObject([
      { kind: 'succeeded' },
      { error: { message: /a result for id 2/ } },
      { error: REFUSED },
      { error: LOST },
      { error: LOST },
    ]);
    expect(store.ids().map((id) => store.status(id).isStale)).toEqual([
      false,
      true,
      false,
      true,
      true,
    ]);
  });

  it('reads the rows of a lost chunk only once the other chunks have gone', async () => {
    const { api, request, start } = chunked();
    start();
    await flush();
    request.fail(LOST);
    await flush();
    expect(api.refresh.calls).toHaveLength(0);
    request.answer([{ id: 4 }, { id: 5 }]);
    await flush();
    expect(api.refresh.calls.map(({ input }) => input.id)).toEqual([1, 2, 3]);
  });

  it('retries a chunk as a whole, with the same keys', async () => {
    const { request, sent, start } = chunked({ update: { retry: 1 } });
    start();
    await flush();
    request.fail({ status: 503 });
    await vi.advanceTimersByTimeAsync(500);
    expect(sent()).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
    const [first, second] = request.calls.map(
      ({ context }) => context as { idempotencyKeys: string[] },
    );
    expect(new Set([...first.idempotencyKeys, ...second.idempotencyKeys]).size).toBe(3);
  });

  it('waits while paused, leaves out a cancelled row, and is aborted with the bulk', async () => {
    const { request, sent, start, store } = chunked();
    store.pause();
    const bulk = start();
    await flush();
    store.cancel(2);
    await flush();
    store.resume();
    expect(sent()).toEqual([[1, 3, 4]]);
    bulk.cancel();
    await flush();
    expect(request.calls.map(({ state }) => state)).toEqual(['aborted']);
  });

  it('matches the results of creates by place', async () => {
    const { store } = setup({ rows: [] });
    const request = () => of([{ value: todo(8) }, { error: REFUSED }]);
    await store.create.many([{ title: 'a' }, { title: 'b' }], { chunk: { size: 10, request } })
      .result;
    expect([store.ids(), store.failures()[0].input]).toEqual([[8], { title: 'b' }]);
  });
});
