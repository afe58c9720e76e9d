import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Subject } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('loading the list', () => {
  it('lets only the newest query set rows, total and status', async () => {
    const { api, store } = setup();
    const slow = store.load('unfiltered');
    void store.load('filtered');
    api.list.calls[2].answer({ items: [todo(7)], total: 1 });
    api.list.calls[1].answer({ items: [todo(1)], total: 500 });
    expect([store.ids(), store.total(), store.listStatus().isLoaded]).toEqual([[7], 1, true]);
    expect(await slow).toEqual({ kind: 'superseded' });
  });

  it('keeps the old rows while loading and after a failure', () => {
    const { api, store } = setup();
    void store.load('sorted');
    expect([store.ids(), store.listStatus()]).toMatchObject([
      [1, 2, 3],
      { isLoading: true, isSlow: false },
    ]);
    vi.advanceTimersByTime(200);
    expect(store.listStatus().isSlow).toBe(true);
    api.list.fail(REFUSED);
    expect([store.ids(), store.listStatus()]).toMatchObject([
      [1, 2, 3],
      { error: REFUSED, isSlow: false },
    ]);
    void store.reload();
    expect(api.list.open()[0].input).toBe('sorted');
  });

  it('ignores a reload before the first load', async () => {
    const { store } = setup({ rows: null });
    expect([await store.reload(), store.listStatus().phase]).toEqual([{ kind: 'ignored' }, 'idle']);
  });

  it('follows a signal and an Observable', () => {
    const { api, injector, store } = setup({ rows: null });
    const [query, query$] = [signal('a'), new Subject<string>()];
    store.load(query, { injector });
    store.load(query$, { injector });
    TestBed.tick();
    query.set('b');
    TestBed.tick();
    query$.next('c');
    expect(api.list.calls.map(({ input }) => input)).toEqual(['a', 'b', 'c']);
  });

  it("adjusts the server's total for creates and deletes", () => {
    const { api, store } = setup({ rows: null });
    void store.load('all');
    api.list.answer({ items: [todo(1)], total: 40 });
    void store.create({ title: 'a' });
    expect(store.total()).toBe(41);
    void store.delete({ id: 1 });
    api.delete.answer(null);
    expect(store.total()).toBe(40);
  });
});
