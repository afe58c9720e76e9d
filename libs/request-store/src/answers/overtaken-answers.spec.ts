import { describe, expect, it } from 'vitest';
import { LOST, setup, type Todo, todo, useVirtualTime, useWarnings } from '../todo-store.fixture';

useVirtualTime();
useWarnings();

const versioned = { version: ({ version }: Todo) => version };

describe('the details of a row', () => {
  const detailed = (entities?: object) => {
    const todos = setup({ rows: [todo(1, { version: 1 })], entities });
    void todos.store.refresh({ id: 1 });
    todos.api.refresh.answer(todo(1, { version: 1, note: 'old' }));
    return todos;
  };

  it('stay in doubt when a summary overtakes the read that was to settle them', () => {
    const { api, edit, store } = detailed();
    void edit(1, { note: 'new' });
    api.update.fail(LOST);
    void store.reload();
    api.list.answer([todo(1, { version: 2 })]);
    api.refresh.answer(todo(1, { version: 2, note: 'new' }));
    expect(store.status(1).isStale).toBe(true);
    api.refresh.answer(todo(1, { version: 2, note: 'new' }));
    expect([store.entity(1)?.note, store.status(1).isStale]).toEqual(['new', false]);
  });

  it('stay in doubt when a summary comes while that read waits for a write', () => {
    const { api, edit, store } = detailed();
    void edit(1, { note: 'new' });
    void edit(1, { title: 'b' });
    api.update.fail(LOST);
    void store.reload();
    api.list.answer([todo(1, { version: 2 })]);
    api.update.answer(null);
    api.refresh.answer(todo(1, { title: 'b', version: 3, note: 'new' }));
    expect([store.entity(1)?.note, store.status(1).isStale]).toEqual(['new', false]);
  });

  it('keep a write whose answer is older than a summary', () => {
    const { api, edit, store } = detailed(versioned);
    void edit(1, { note: 'new' });
    void store.reload();
    api.list.answer([todo(1, { version: 3 })]);
    api.update.answer(todo(1, { version: 2, note: 'new' }));
    expect(store.entity(1)).toEqual(todo(1, { version: 3, note: 'new' }));
  });

  it('do not get an emptied field back from an overtaken read that lags', () => {
    const { api, edit, store } = detailed({ readLag: 300 });
    void edit(1, { note: '' });
    api.update.answer(todo(1, { version: 2 }));
    void store.refresh({ id: 1 });
    store.receive([{ id: 1, title: 'b' }], { partial: true });
    api.refresh.answer(todo(1, { version: 1, note: 'old' }));
    expect(store.entity(1)?.note).toBeUndefined();
  });
});
