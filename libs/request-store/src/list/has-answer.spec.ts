import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { injectList } from '../inject-list';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe("a list's hasAnswer", () => {
  it('is false until the first answer, even an empty one', () => {
    const { api, store } = setup({ rows: null });
    void store.load('milk');
    expect(store.listStatus().hasAnswer).toBe(false);
    api.list.answer([]);
    expect(store.listStatus().hasAnswer).toBe(true);
  });

  it("is false while another query's rows stay, through a failed load and a failed reload", () => {
    const { api, store } = setup({ list: { debounce: 300 } });
    const seen = () => [store.ids(), store.listStatus().hasAnswer];
    void store.load('milk');
    expect(seen()).toEqual([[1, 2, 3], false]);
    vi.advanceTimersByTime(300);
    api.list.fail(REFUSED);
    expect(seen()).toEqual([[1, 2, 3], false]);
    void store.reload();
    api.list.fail(REFUSED);
    expect(seen()).toEqual([[1, 2, 3], false]);
    void store.reload();
    api.list.answer([todo(7)]);
    expect(seen()).toEqual([[7], true]);
  });

  it("is false while another page's rows stay", () => {
    const { store } = setup();
    void store.loadPage(2);
    expect([store.ids(), store.listStatus().hasAnswer]).toEqual([[1, 2, 3], false]);
  });

  it('is true for a cached answer, also when fetching it again fails', () => {
    const { api, store } = setup({ rows: null });
    void store.load('milk');
    api.list.answer([todo(1)]);
    void store.load('tea');
    api.list.answer([todo(2)]);
    void store.load('milk');
    expect(store.listStatus()).toMatchObject({ isLoading: true, hasAnswer: true });
    api.list.fail(REFUSED);
    expect([store.ids(), store.listStatus()]).toMatchObject([
      [1],
      { hasError: true, hasAnswer: true },
    ]);
  });

  it('follows the query of an injectList', () => {
    const { api, store } = setup({ rows: null });
    const query = signal<string | undefined>('milk');
    const list = TestBed.runInInjectionContext(() => injectList(store, query));
    TestBed.tick();
    api.list.answer([todo(1)]);
    expect(list.status().hasAnswer).toBe(true);
    for (const next of ['tea', undefined]) {
      query.set(next);
      TestBed.tick();
      expect(list.status().hasAnswer).toBe(false);
    }
  });
});
