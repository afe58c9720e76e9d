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

describe('a save that changes the slug and gets no verdict', () => {
  function rename() {
    const made = setup({ rows: [todo('old')] });
    void made.edit('old', { title: 'new' });
    made.api.update.fail({ status: 504 });
    return made;
  }
  type Made = ReturnType<typeof rename>;

  it.each<[string, (made: Made) => void]>([
    ['gives 404', ({ api }) => api.refresh.fail({ status: 404 })],
    ['gives 410', ({ api }) => api.refresh.fail({ status: 410 })],
    ['redirects to the new one', ({ api }) => api.refresh.answer(todo('new'))],
    ['is evicted by a message', ({ store }) => store.evict(['old'])],
    [
      "gives 404 to the user's own later read",
      ({ api, store }) => {
        api.refresh.fail(LOST);
        void store.refresh({ id: 'old' });
        api.refresh.fail({ status: 404 });
      },
    ],
  ])('has the list read again when the old slug %s', (_, learn) => {
    const made = rename();
    learn(made);
    expect(made.store.listStatus().isStale).toBe(true);
    made.api.list.answer([todo('new')]);
    expect([made.store.ids(), made.store.listStatus().isStale]).toEqual([['new'], false]);
  });

  it('leaves the list alone if the row is still there', () => {
    const { api } = rename();
    api.refresh.answer(todo('old'));
    expect(api.list.open()).toEqual([]);
  });
});
