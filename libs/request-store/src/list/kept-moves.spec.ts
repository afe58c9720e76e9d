import { describe, expect, it } from 'vitest';
import { injectList } from '../index';
import { idsOf, inComponent, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('a listed row whose move back into the list was refused and kept', () => {
  const done = todo(1, { done: true });

  function refuseMove() {
    const { api, edit, store } = setup({ update: { onError: 'keep' }, rows: null });
    const list = inComponent(() => injectList(store, 'done', { where: (row) => !!row.done }));
    api.list.answer([done]);
    void edit(1, { done: false });
    api.update.answer(todo(1, { done: false }));
    void edit(1, { done: true });
    api.update.fail(REFUSED);
    void list.reload();
    return { api, edit, store, list };
  }

  const ways: Record<string, (made: ReturnType<typeof refuseMove>) => void> = {
    'another edit': ({ api, edit }) => (void edit(1, { done: true }), api.update.answer(done)),
    'an edit with an empty answer': ({ api, edit }) => (
      void edit(1, { done: true }),
      api.update.answer(null)
    ),
    'a retry': ({ api, store }) => (void store.retry(1), api.update.answer(done)),
    'somebody else': ({ store }) => (store.receive([done]), store.dismiss(1)),
  };

  it.each(Object.keys(ways))('outlasts an answer from before %s saved it', (way) => {
    const made = refuseMove();
    const { api, list } = made;
    ways[way](made);
    api.list.answer({ items: [], total: 0 });
    expect([idsOf(list), list.total()]).toEqual([[1], 1]);
    void list.reload();
    api.list.answer({ items: [], total: 0 });
    expect([idsOf(list), list.total()]).toEqual([[], 0]);
  });
});
