import { faultyBackend, manualRequest } from 'request-store/testing';
import { describe, expect, it, vi } from 'vitest';
import { setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const rows = (length: number) => Array.from({ length }, (_, index) => todo(index + 1));
const edits = (length: number) => rows(length).map(({ id }) => ({ id, changes: { done: true } }));

describe("many, under the store's limits", () => {
  it('sends no more at once than the scheduler allows, whatever its own concurrency', async () => {
    const { api, store } = setup({ rows: rows(5), entities: { scheduler: { concurrency: 2 } } });
    const bulk = store.update.many(edits(5), { concurrency: 4 });
    const inFlight: number[] = [];
    while (api.update.open().length) {
      inFlight.push(api.update.open().length);
      api.update.answer(null);
      await vi.advanceTimersByTimeAsync(0);
    }
    expect([inFlight, bulk.progress().succeeded]).toEqual([[2, 2, 2, 2, 1], 5]);
  });

  it('counts a chunk as one request toward a rate', async () => {
    const scheduler = { rate: { limit: 2, per: 1000 } };
    const { store } = setup({ rows: rows(9), entities: { scheduler } });
    const request = manualRequest<{ id: string | number }[], { id: string | number }[]>();
    store.update.many(edits(9), { chunk: { size: 3, request } });
    for (const index of [0, 1]) {
      request.answer(request.calls[index].input.map(({ id }) => ({ id })));
      await vi.advanceTimersByTimeAsync(0);
    }
    await vi.advanceTimersByTimeAsync(999);
    expect(request.calls).toHaveLength(2);
    await vi.advanceTimersByTimeAsync(1);
    expect(request.calls.map(({ input }) => input.length)).toEqual([3, 3, 3]);
  });

  it('leaves each row saved or listed with its error, on a faulty network', async () => {
    const entities = rows(500);
    const backend = faultyBackend({ entities, jitter: 50, refusals: 0.3, lostAnswers: 0.2 });
    const { store } = setup({
      rows: entities,
      entities: { scheduler: { rate: { limit: 100, per: 1000 } } },
      update: { request: backend.update, retry: 1 },
      refresh: { request: backend.read, retry: 50 },
    });
    const bulk = store.update.many(edits(500));
    await vi.runAllTimersAsync();

    const { succeeded, failed } = await bulk.result;
    const saved = backend.entities().flatMap(({ id, done }) => (done ? [id] : []));
    expect(Math.min(succeeded.length, failed.length)).toBeGreaterThan(0);
    expect([succeeded.length + failed.length, store.pendingCount()]).toEqual([500, 0]);
    expect(saved).toEqual(expect.arrayContaining(succeeded.map(({ id }) => id)));
    expect(new Map(store.failures().map(({ id, error }) => [id, error]))).toEqual(
      new Map(failed.map(({ input, error }) => [input.id, error])),
    );
    expect(store.entities()).toEqual(backend.entities());
  }, 60_000);
});
