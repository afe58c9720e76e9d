import { ApplicationRef, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { injectOffline } from '../index';
import { LOST, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('pause', () => {
  it('keeps writes on screen as paused, merges them, and lets them go in order at the set pace', () => {
    const { api, edit, store, titles } = setup({ entities: { scheduler: { gap: 100 } } });
    store.pause();
    for (const [id, title] of [
      [2, 'a'],
      [1, 'b'],
      [2, 'c'],
    ] as const)
      void edit(id, { title });
    void store.refresh({ id: 3 });
    expect([titles(), store.status(2).phase, api.update.calls, api.refresh.calls.length]).toEqual([
      ['b', 'c', 't3'],
      'paused',
      [],
      1,
    ]);
    store.resume();
    expect([api.update.calls.length, store.status(1).phase]).toEqual([1, 'queued']);
    vi.advanceTimersByTime(100);
    expect(api.update.calls.map(({ input }) => input.changes.title)).toEqual(['c', 'b']);
  });

  it('holds a submit until the create is answered, even if replay is triggered twice', () => {
    const { api, lastId, store } = setup();
    store.pause();
    void store.create({ title: 'draft' });
    void store.like({ id: lastId() });
    store.resume();
    store.resume();
    expect([api.create.calls.length, api.like.calls.length]).toEqual([1, 0]);
    api.create.answer(todo(9));
    expect(api.like.calls).toMatchObject([{ input: { id: 9 } }]);
  });

  it('follows the connection, and holds a retry and the read after a doubt too', () => {
    const onLine = vi.spyOn(navigator, 'onLine', 'get');
    const connect = (isOnline: boolean) => {
      onLine.mockReturnValue(isOnline);
      window.dispatchEvent(new Event(isOnline ? 'online' : 'offline'));
      TestBed.tick();
    };
    const { api, edit, store } = setup({
      entities: { pauseWhen: injectOffline },
      update: { retry: 1 },
    });
    void edit(1, { title: 'a' });
    void store.like({ id: 2 });
    connect(false);
    api.update.fail(LOST);
    api.like.fail(LOST);
    vi.advanceTimersByTime(60_000);
    expect([store.isPaused(), store.status(1).phase, api.update.open(), api.refresh.calls]).toEqual(
      [true, 'paused', [], []],
    );
    connect(true);
    expect([api.update.open().length, api.refresh.open().length]).toEqual([1, 1]);
    onLine.mockRestore();
  });

  it('takes effect at once, and outlives the store', () => {
    const isOffline = signal(false);
    const { api, destroy, edit } = setup({ entities: { pauseWhen: () => isOffline } });
    isOffline.set(true);
    void edit(1, { title: 'a' });
    destroy();
    expect(api.update.calls).toHaveLength(0);
    isOffline.set(false);
    TestBed.tick();
    expect(api.update.calls).toHaveLength(1);
  });

  it('by hand ends when the store is destroyed', () => {
    const { api, destroy, edit, store } = setup();
    store.pause();
    void edit(1, { title: 'a' });
    destroy();
    expect(api.update.calls).toHaveLength(1);
  });

  it('does not hold up stability', async () => {
    const { edit, store } = setup();
    let isStable = false;
    TestBed.inject(ApplicationRef).isStable.subscribe((value) => (isStable = value));
    store.pause();
    void edit(1, { title: 'a' });
    await vi.advanceTimersByTimeAsync(50);
    expect([isStable, store.pendingCount()]).toEqual([true, 1]);
    store.resume();
    expect(isStable).toBe(false);
  });
});

describe("the store's scheduler", () => {
  it('limits writes across rows, and lists one that a full queue refuses', () => {
    const { api, edit, store } = setup({
      entities: { scheduler: { concurrency: 1, maxQueue: 1 } },
    });
    for (const id of [1, 2, 3]) void edit(id, { title: 'a' });
    expect(store.failures()).toMatchObject([{ id: 3, error: { name: 'QueueError' } }]);
    expect([api.update.open().length, store.status(3).isStale]).toEqual([1, false]);
    store.cancel(2);
    api.update.answer(null);
    void store.retry(3);
    expect(api.update.calls.map(({ input }) => input.id)).toEqual([1, 3]);
  });
});
