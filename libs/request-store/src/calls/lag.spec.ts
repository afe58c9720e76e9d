import { HttpResponse } from '@angular/common/http';
import { describe, expect, it, vi } from 'vitest';
import { LOST, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const accepted = (body: unknown = { id: 'job-7', state: 'queued' }) =>
  new HttpResponse({ status: 202, body });
// Angular's own scheduler has timers of a few milliseconds.
const timersLeft = () => (vi.advanceTimersByTime(20), vi.getTimerCount());
const b = todo(1, { title: 'b' });

describe('a write that is answered 202', () => {
  it('stays on its row until a read shows it', async () => {
    const { api, edit, store } = setup({ rows: [todo(1)] });
    const outcome = edit(1, { title: 'b' });
    api.update.answer(accepted());
    vi.advanceTimersByTime(500);
    api.refresh.answer(todo(1));
    expect([store.entities(), store.status(1).isStale]).toEqual([[b], true]);
    vi.advanceTimersByTime(500);
    api.refresh.answer({ ...b, likes: 1 });
    expect([store.entity(1), store.status(1).isStale, timersLeft()]).toEqual([
      { ...b, likes: 1 },
      false,
      0,
    ]);
    expect((await outcome).kind).toBe('succeeded');
  });

  it("gives way to the server's value after 30 seconds", () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'b' });
    api.update.answer(accepted(todo(1)));
    for (let time = 0; time < 30_000; time += 500) {
      expect(store.entity(1)).toEqual(b);
      vi.advanceTimersByTime(500);
      for (const call of api.refresh.open()) call.answer(todo(1));
    }
    expect([store.entity(1), store.status(1).isStale, api.refresh.calls.length]).toEqual([
      todo(1),
      false,
      7,
    ]);
  });

  it("is not undone by a later write's answer", () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'b' });
    api.update.answer(accepted());
    void edit(1, { done: true });
    api.update.answer(todo(1, { done: true }));
    expect(store.entity(1)).toEqual({ ...b, done: true });
  });

  it('is not undone by such an answer after a read has shown it', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'b' });
    api.update.answer(accepted());
    void edit(1, { done: true });
    void store.reload();
    api.list.answer([{ ...b, done: true }]);
    api.update.answer(todo(1, { done: true }));
    expect(store.entity(1)).toEqual({ ...b, done: true });
  });

  it('keeps a draft until the list has an entity like it', () => {
    const { api, store, titles } = setup({ rows: [todo(1)] });
    void store.create({ title: 'new' });
    api.create.answer(accepted());
    for (const rows of [[todo(1)], [todo(1), todo(2, { title: 'new' })]]) {
      vi.advanceTimersByTime(500);
      api.list.answer(rows);
      expect(titles()).toEqual(['t1', 'new']);
    }
    vi.advanceTimersByTime(60_000);
    expect([store.ids(), api.list.calls.length]).toEqual([[1, 2], 3]);
  });

  it('brings a deleted row back if the server never deletes it', () => {
    const { api, store } = setup({ rows: [todo(1)] });
    void store.delete({ id: 1 });
    api.delete.answer(accepted());
    void store.reload();
    api.list.answer([todo(1)]);
    expect(store.ids()).toEqual([]);
    vi.advanceTimersByTime(30_000);
    api.list.answer([todo(1)]);
    expect(store.ids()).toEqual([1]);
  });

  it('leaves no timer behind a destroyed store', () => {
    const { api, destroy, edit } = setup();
    void edit(1, { title: 'b' });
    api.update.answer(accepted());
    destroy();
    expect(timersLeft()).toBe(0);
  });
});

describe('readLag', () => {
  const lagging = () => setup({ rows: [todo(1)], entities: { readLag: 300 } });

  it('keeps a write from a read that disagrees, and reads once more afterwards', () => {
    const { api, edit, store } = lagging();
    void edit(1, { title: 'b' });
    api.update.answer(b);
    for (const answer of [b, todo(1)]) {
      void store.reload();
      api.list.answer([answer]);
    }
    expect([store.entity(1), api.refresh.calls]).toEqual([b, []]);
    vi.advanceTimersByTime(300);
    api.refresh.answer(todo(1, { title: 'theirs' }));
    expect([store.entity(1)?.title, store.status(1).isStale, timersLeft()]).toEqual([
      'theirs',
      false,
      0,
    ]);
  });

  it('takes in a read that agrees, and needs no other', () => {
    const { api, edit, store } = lagging();
    void edit(1, { title: 'b' });
    api.update.answer(null);
    void store.reload();
    api.list.answer([{ ...b, likes: 2 }]);
    vi.advanceTimersByTime(300);
    expect([store.entity(1)?.likes, api.refresh.calls]).toEqual([2, []]);
  });

  it('goes by when a read began', () => {
    const { api, edit, store } = lagging();
    void edit(1, { title: 'b' });
    api.update.answer(b);
    void store.reload();
    vi.advanceTimersByTime(1000);
    api.list.answer([todo(1)]);
    expect([store.entity(1), api.refresh.open().length]).toEqual([b, 1]);
  });

  it('still holds off such a read after a later write is lost', () => {
    const { api, edit, store } = lagging();
    void edit(1, { title: 'b' });
    api.update.answer(b);
    void store.reload();
    vi.advanceTimersByTime(300);
    void edit(1, { done: true });
    api.update.fail(LOST);
    api.list.answer([todo(1)]);
    expect(store.entity(1)).toEqual(b);
  });

  it('does not leave a doubt to a read that began during the wait', () => {
    const { api, edit, store } = lagging();
    void edit(1, { title: 'b' });
    api.update.answer(true);
    void store.refresh({ id: 1 });
    vi.advanceTimersByTime(300);
    while (api.refresh.open().length) api.refresh.answer(b);
    expect(store.status(1).isStale).toBe(false);
  });

  it('neither revives a deleted row nor drops a created one', () => {
    const { api, store } = lagging();
    void store.delete({ id: 1 });
    api.delete.answer(null);
    void store.create({ title: 't2' });
    api.create.answer(todo(2));
    void store.refresh({ id: 2 });
    api.refresh.fail({ status: 404 });
    for (const rows of [[todo(1)], [todo(2)], [todo(1)]]) {
      void store.reload();
      api.list.answer(rows);
      expect(store.ids()).toEqual([2]);
    }
  });

  it('does not refill an emptied detail from a slow read that lagged', () => {
    const { api, edit, store } = lagging();
    void edit(1, { title: 'a' });
    api.update.answer(todo(1, { title: 'a', note: 'old' }));
    void edit(1, { note: '' });
    api.update.answer(todo(1, { title: 'a' }));
    void store.refresh({ id: 1 });
    vi.advanceTimersByTime(600);
    void edit(1, { title: 'b' });
    api.update.answer(b);
    api.refresh.answer(todo(1, { note: 'old' }));
    expect(store.entity(1)?.note).toBeFalsy();
  });

  it('keeps a created row that a read missed before the create was answered', () => {
    const { api, store } = lagging();
    void store.create({ title: 't2' });
    void store.refresh({ id: 2 });
    api.refresh.fail({ status: 404 });
    api.create.answer(todo(2));
    expect([store.ids(), store.status(2).isStale]).toEqual([[1, 2], true]);
    vi.advanceTimersByTime(300);
    api.refresh.fail({ status: 404 });
    expect(store.ids()).toEqual([1]);
  });

  it('waits with the read that follows a lost answer', () => {
    const { api, edit } = lagging();
    void edit(1, { title: 'b' });
    api.update.fail(LOST);
    vi.advanceTimersByTime(299);
    expect(api.refresh.calls).toHaveLength(0);
    vi.advanceTimersByTime(1);
    expect(api.refresh.calls).toHaveLength(1);
  });
});
