import { describe, expect, it } from 'vitest';
import { LOST, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('a doubt', () => {
  it('reloads the list before it reads a lost create by id', () => {
    const { api, store } = setup();
    void store.create({ id: 9, title: 'a' });
    api.create.fail(LOST);
    api.list.answer([todo(9, { title: 'older' })]);
    api.refresh.answer(todo(9, { title: 'newer' }));
    expect(store.entity(9)?.title).toBe('newer');
  });

  it('does not reload the list for each write to a row with no server id', () => {
    const { api, edit, lastId, store } = setup();
    void store.create({ title: 'a' });
    api.create.answer(null);
    api.list.fail(REFUSED);
    void edit(lastId(), { note: 'n' });
    expect(api.list.calls.length).toBe(2);
  });
});
