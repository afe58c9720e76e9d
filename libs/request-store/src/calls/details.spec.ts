import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const details = { afterLoad: { concurrency: 2 } };
const flush = () => vi.advanceTimersByTimeAsync(0);

describe('row details', () => {
  it('reads each loaded row, a few at a time, and each merges or fails alone', async () => {
    const { api, store } = setup({ details });
    expect(api.details.calls).toHaveLength(2);
    api.details.fail(REFUSED);
    api.details.answer({ note: 'two' });
    await flush();
    api.details.answer({ note: 'three' });
    expect(store.entities()).toEqual([
      todo(1),
      todo(2, { note: 'two' }),
      todo(3, { note: 'three' }),
    ]);
    expect(store.ids().map((id) => store.status(id, 'details').phase)).toEqual([
      'failed',
      'succeeded',
      'succeeded',
    ]);
  });

  it('keeps the bound across lists, and skips the rows that have left', async () => {
    const { api, store } = setup({ details });
    void store.load('other');
    api.list.answer([todo(8), todo(9)]);
    expect(api.details.open()).toHaveLength(2);
    api.details.answer({});
    await flush();
    expect(api.details.open().map(({ input }) => input.id)).toEqual([2, 8]);
  });

  it('keeps details through a reload and a save, but not fields that the list itself dropped', () => {
    const { api, edit, store } = setup({ rows: [todo(1, { done: true })] });
    void store.details({ id: 1 });
    api.details.answer({ note: 'n' });
    void edit(1, { note: 'edited' });
    api.update.answer(todo(1, { done: true }));
    void store.reload();
    api.list.answer([todo(1)]);
    expect(store.entity(1)).toEqual(todo(1, { note: 'edited' }));
  });

  it('shares equal reads in flight, but not across a write', async () => {
    const { api, edit, store } = setup();
    const outcomes = [store.refresh({ id: 1 }), store.refresh({ id: '1' })];
    expect(store.status(1).phase).toBe('running');
    api.refresh.answer(todo(1));
    expect(await Promise.all(outcomes)).toEqual(
      Array(2).fill({ kind: 'succeeded', value: todo(1) }),
    );
    void store.refresh({ id: 1 });
    void edit(1, { done: true });
    api.update.answer(null);
    void store.refresh({ id: 1 });
    expect(api.refresh.calls.map(({ state }) => state)).toEqual(['answered', 'aborted', 'open']);
  });

  it('follows a signal, and keeps the row it read out of the list but in reach', () => {
    const { api, injector, store } = setup();
    const input = signal<{ id: number } | undefined>(undefined);
    store.refresh(input, { injector });
    TestBed.tick();
    input.set({ id: 9 });
    TestBed.tick();
    api.refresh.answer(todo(9));
    void store.reload();
    api.list.answer([todo(1)]);
    expect([store.ids(), store.entity(9), api.refresh.calls.length]).toEqual([[1], todo(9), 1]);
  });

  it('keeps only the last 1,000 rows that were read by id', () => {
    const { api, store } = setup({ rows: [] });
    for (let id = 0; id <= 1000; id++) {
      void store.refresh({ id });
      api.refresh.calls[id].answer(todo(id));
    }
    expect([store.entity(0), store.entity(1)]).toEqual([undefined, todo(1)]);
  });

  it('refuses a concurrency of 0', () => {
    expect(() => setup({ details: { afterLoad: { concurrency: 0 } } })).toThrow(
      /afterLoad: "concurrency" must be/,
    );
  });
});
