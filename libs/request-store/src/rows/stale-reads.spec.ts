import { describe, expect, it } from 'vitest';
import { setup, type Todo, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const entities = { version: ({ version }: Todo) => version };

describe('no stale read', () => {
  it.each([
    ['an entity', todo(1, { title: 'new' })],
    ['nothing', null],
  ])('reads that began before a write answered with %s do not undo it', (_, answer) => {
    const { api, edit, store, titles } = setup();
    void edit(1, { title: 'new' });
    void store.reload();
    void store.refresh({ id: 1 });
    void store.details({ id: 1 });
    api.update.answer(answer);
    api.list.answer([todo(1), todo(2, { title: 'fresh' })]);
    api.refresh.answer(todo(1));
    api.details.answer({ title: 't1', note: 'n' });
    expect([titles(), store.entity(1)?.note]).toEqual([['new', 'fresh'], 'n']);
  });

  it('does not bring back a deleted row or drop a created one', () => {
    const { api, store } = setup();
    void store.reload();
    void store.refresh({ id: 1 });
    void store.delete({ id: 1 });
    void store.create({ title: 'a' });
    api.delete.answer(null);
    api.create.answer(todo(9));
    api.refresh.answer(todo(1));
    api.list.answer({ items: [todo(1), todo(2)], total: 50 });
    expect([store.ids(), store.total(), store.entity(1)]).toEqual([[2, 9], 50, undefined]);
  });

  it('lets a read that began later have the last word', () => {
    const { api, store } = setup();
    void store.create({ title: 'a' });
    api.create.answer(todo(9));
    void store.reload();
    api.list.answer([todo(1, { title: 'theirs' })]);
    expect(store.entities()).toEqual([todo(1, { title: 'theirs' })]);
  });

  it('protects a write to a row that was not loaded yet', () => {
    const { api, edit, store } = setup({ rows: null });
    void store.load('all');
    void edit(1, { done: true });
    api.update.answer(null);
    api.list.answer([todo(1)]);
    expect(store.entities()).toEqual([todo(1, { done: true })]);
  });

  it('does not let a slow read overwrite a quicker one that began later', () => {
    const { api, store } = setup();
    void store.reload();
    void store.refresh({ id: 1 });
    api.refresh.answer(todo(1, { title: 'later' }));
    api.list.answer([todo(1)]);
    expect(store.entity(1)?.title).toBe('later');
  });

  it('does not undo receive or evict', () => {
    const { api, edit, store } = setup();
    void store.reload();
    void edit(2, { done: true });
    store.receive([todo(1, { title: 'pushed' }), todo(9)]);
    store.evict([2, 7]);
    api.update.answer(todo(2, { done: true }));
    api.list.answer([todo(1), todo(2), todo(7)]);
    expect(store.entities()).toEqual([todo(1, { title: 'pushed' }), todo(9)]);
  });
});

describe('version', () => {
  it('never replaces a newer value with an older one, wherever it comes from', () => {
    const { api, edit, store } = setup({ entities });
    void edit(1, { done: true });
    store.receive([todo(1, { version: 5 })]);
    api.update.answer(todo(1, { version: 4 }));
    store.receive([todo(1, { version: 3 })]);
    void store.reload();
    api.list.answer([todo(1, { version: 2 })]);
    expect(store.entities()).toEqual([todo(1, { version: 5 })]);
  });

  it('takes a higher version from a read that began early, without undoing a write answered 204', () => {
    const { api, edit, store } = setup({ entities, rows: [todo(1, { version: 1 })] });
    void store.reload();
    void edit(1, { done: true });
    api.update.answer(null);
    api.list.answer([todo(1, { version: 2, note: 'theirs' })]);
    expect(store.entity(1)).toEqual(todo(1, { version: 2, note: 'theirs', done: true }));
  });
});
