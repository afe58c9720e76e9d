import { describe, expect, it, vi } from 'vitest';
import { setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('a second row', () => {
  it('sends all its writes when two creates are answered with its id', () => {
    const { api, edit, lastId, store } = setup({ like: { delay: 100 } });
    void store.create({ title: 'a' });
    void edit(lastId(), { note: 'n' });
    void store.create({ title: 'a' });
    store.receive([todo(9)]);
    void store.like({ id: 9 });
    api.create.answer(todo(9));
    api.create.answer(todo(9));
    vi.advanceTimersByTime(60_000);
    expect(api.like.calls.length + api.update.calls.length).toBe(1);
  });

  it('has its share of a bulk sent at once when the user writes to the row', () => {
    const { api, edit, lastId, store } = setup();
    void store.create({ title: 'a' });
    void edit(lastId(), { note: 'n' });
    store.receive([todo(9)]);
    store.update.many(
      [2, 3, 9].map((id) => ({ id, changes: { done: true } })),
      { concurrency: 1 },
    );
    api.create.answer(todo(9));
    void store.delete({ id: 9 });
    api.update.answer(null);
    expect(api.update.open().map(({ input }) => input.id)).toEqual([9]);
  });
});
