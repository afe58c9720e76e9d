import { describe, expect, it, vi } from 'vitest';
import { injectList } from '../index';
import {
  idsOf,
  inComponent,
  LOST,
  REFUSED,
  setup,
  todo,
  useVirtualTime,
} from '../todo-store.fixture';

useVirtualTime();

describe('the total of a list with where', () => {
  const item = (id: number, done: boolean) => todo(id, { done });
  const where = (done: boolean) => ({ where: (row: { done?: boolean }) => row.done === done });

  it('drops when a row that a message brought from another page is moved out', () => {
    const { api, edit, store } = setup({ rows: null });
    const open = inComponent(() => injectList(store, 'open', where(false)));
    api.list.answer({ items: [item(1, false), item(2, false)], total: 10, next: 'c' });
    store.receive([item(8, false)]);
    expect([idsOf(open), open.total()]).toEqual([[1, 2, 8], 10]);
    void edit(8, { done: true });
    api.update.answer(item(8, true));
    expect([idsOf(open), open.total(), api.list.open()]).toEqual([[1, 2], 9, []]);
  });

  it('drops when a moved card, which the server has put on page 2, is moved back', () => {
    const { api, edit, store } = setup();
    const done = inComponent(() => injectList(store, 'done', where(true)));
    api.list.answer({ items: [item(4, true)], total: 5 });
    void edit(1, { done: true });
    api.update.answer(item(1, true));
    api.list.answer({ items: [item(4, true)], total: 6 });
    expect([idsOf(done), done.total()]).toEqual([[4, 1], 6]);
    void edit(1, { done: false });
    expect([idsOf(done), done.total()]).toEqual([[4], 5]);
    api.update.fail(REFUSED);
    expect([idsOf(done), done.total()]).toEqual([[4, 1], 6]);
    void edit(1, { title: 'edited' });
    expect(done.total()).toBe(6);
  });

  it('refills a numbered page after a lost move turns out to be saved', () => {
    const { api, edit, store } = setup({ rows: null });
    inComponent(() => injectList(store, 'open', where(false)));
    api.list.answer({ items: [item(1, false), item(2, false)], total: 10 });
    void edit(1, { done: true });
    api.update.fail(LOST);
    api.refresh.answer(item(1, true));
    expect(api.list.open()).toHaveLength(1);
  });

  it('drops by all the rows of a bulk, also those that were never loaded', async () => {
    const { api, store } = setup({ rows: null });
    const open = inComponent(() => injectList(store, 'open', where(false)));
    api.list.answer({ items: [item(1, false)], total: 3 });
    store.update.many([2, 3].map((id) => ({ id, changes: { done: true } })));
    for (const id of [2, 3]) api.update.answer(item(id, true));
    await vi.advanceTimersByTimeAsync(0);
    while (api.list.open().length) api.list.answer({ items: [item(1, false)], total: 1 });
    expect(open.total()).toBe(1);
  });
});
