import { describe, expect, it, vi } from 'vitest';
import { LOST, REFUSED, setup, todo, type Todo, useVirtualTime } from './todo-store.fixture';

useVirtualTime();

describe('rare schedules', () => {
  it.each([
    ['counts', (_: unknown, { likes = 0 }: Todo) => ({ likes: likes + 1 })],
    [
      'adds to a set',
      ({ tag }: { tag: string }, { note = '' }: Todo) => ({
        note: note.includes(tag) ? note : note + tag,
      }),
    ],
  ])('a retry sends both failures of an action that %s', (_, optimistic) => {
    const { api, store } = setup({ like: { optimistic } });
    for (const tag of ['x', 'y']) {
      void store.like({ id: 1, tag });
      api.like.fail(REFUSED);
    }
    void store.retry(1);
    api.like.answer(null);
    expect(api.like.calls.map(({ input }) => input.tag)).toEqual(['x', 'y', 'x', 'y']);
  });

  it('under merge, an update that fails after a newer one set its fields leaves no failure', () => {
    const { api, edit, store } = setup({ update: { strategy: 'merge' } });
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    api.update.calls[1].answer(null);
    api.update.calls[0].fail(REFUSED);
    expect([store.failures(), store.status(1).hasError]).toEqual([[], false]);
  });

  it('a busy second row leaves no timer when the create that it stood for is answered', () => {
    const { api, edit, store } = setup();
    void store.create({ title: 'new' });
    store.receive([todo(9)]);
    void edit(9, { title: 'a' });
    api.create.answer(todo(9));
    api.update.answer(null);
    // Lets Angular run the change detection that it has scheduled.
    vi.advanceTimersByTime(20);
    expect([store.pendingCount(), vi.getTimerCount()]).toEqual([0, 0]);
  });

  it.each([
    ['rollback', 'in the order they are sent', 'on the draft'],
    ['keep', 'in the order they were made', 'on the second row'],
  ])('beside a failure under %s, merged rows show their edits %s', (onError, _, title) => {
    const { api, edit, lastId, store } = setup({ update: { onError } });
    void store.create({ title: 'new' });
    void edit(lastId(), { title: 'on the draft' });
    store.receive([todo(9)]);
    void edit(9, { done: true });
    api.update.fail(REFUSED);
    void edit(9, { title: 'on the second row' });
    api.create.answer(todo(9));
    expect(store.entity(9)?.title).toBe(title);
  });

  it.each([
    ['gives way to a newer action on its fields', false, 1],
    ['cannot give way to one that was sent while the row had no value', true, 2],
  ])('a retry %s', (_, isEvicted, updates) => {
    const { api, edit, store } = setup({ like: { optimistic: () => ({ title: 'newer' }) } });
    void edit(1, { title: 'older' });
    api.update.fail(REFUSED);
    if (isEvicted) store.evict([1]);
    void store.like({ id: 1 });
    store.receive([todo(1)]);
    void store.retry(1);
    api.like.answer(null);
    expect(api.update.calls).toHaveLength(updates);
  });

  it.each([1, 2])('a message of version %i does not settle doubt about version 2', (version) => {
    const { api, edit, store } = setup({
      entities: { version: (entity: Todo) => entity.version },
      rows: [todo(1, { version: 2 })],
    });
    void edit(1, { title: 'a' });
    api.update.fail(LOST);
    store.receive([todo(1, { version })]);
    expect(store.status(1).isStale).toBe(true);
    api.refresh.answer(todo(1, { title: 'a', version: 3 }));
    expect([store.entity(1)?.title, store.status(1).isStale]).toEqual(['a', false]);
  });
});
