import { of } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { injectList, injectView } from '../index';
import { idsOf, inComponent, setup, todo, type Todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const range = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);
const todos = (from: number, to: number) => range(from, to).map((id) => todo(id));

describe('an app that uses only injectList', () => {
  function listed(options: Parameters<typeof setup>[0] = {}) {
    const made = setup({ rows: null, ...options });
    const list = inComponent(() => injectList(made.store, 'a', { where: ({ done }) => !!done }));
    made.api.list.answer(range(1, 20).map((id) => todo(id, { done: true })));
    const kept = (to: number) => range(1, to).filter((id) => made.store.entity(id));
    return { ...made, list, kept };
  }

  it.each([1, 100, 3000])('keeps the newest 1,000 rows that a socket brings %i at a time', (n) => {
    const { kept, list, store } = listed();
    for (let id = 21; id <= 3020; id += n) store.receive(todos(id, id + n - 1));
    expect([kept(3020), idsOf(list)]).toEqual([
      [...range(1, 20), ...range(2021, 3020)],
      range(1, 20),
    ]);
  });

  it('does so with created rows, and after its list has closed', () => {
    const { kept, list, store } = listed({ create: { request: (draft: Todo) => of(draft) } });
    list.destroy();
    for (const draft of todos(21, 1120)) void store.create(draft);
    expect(kept(1120)).toEqual([...range(1, 20), ...range(121, 1120)]);
  });

  it('keeps an old row that is listed, has an edit or is a draft', () => {
    const { api, edit, list, store } = listed({ create: { onError: 'keep' } });
    void store.create({ title: 'draft' });
    api.create.fail({ status: 422 });
    store.receive([todo(21, { done: true }), todo(22), todo(23)]);
    void edit(22, { title: 'mine' });
    store.receive(todos(24, 1100));
    expect([idsOf(list).at(-1), store.entity(22)?.title, store.entity(23)]).toEqual([
      21,
      'mine',
      undefined,
    ]);
    expect(store.entities()[0].title).toBe('draft');
  });

  it.each(['read', 'loaded'])("keeps them all once the store's own list was %s", (use) => {
    const { store } = listed();
    if (use === 'read') store.rows();
    else void store.load('a');
    store.receive(todos(21, 1120));
    expect(store.ids()).toEqual(expect.arrayContaining([21, 1120]));
  });
});

describe('many views of the same rows', () => {
  it('each look only at the row that arrives', () => {
    const { store } = setup({ rows: todos(1, 200) });
    const where = vi.fn(() => true);
    const views = inComponent(() => range(1, 10).map(() => injectView(store, { where })));
    views.forEach((view) => view.rows());
    where.mockClear();
    store.receive([todo(201)]);
    expect(views.map((view) => view.count())).toEqual(views.map(() => 201));
    expect(where).toHaveBeenCalledTimes(10);
  });

  it.each([
    [0, 1],
    [1, 2],
    [2, 1],
    [3, 2],
    [3, 0],
  ])('go on following edits after views %i and %i have closed', (...closed) => {
    const { edit, store } = setup();
    const where = ({ done }: Todo) => !done;
    const views = range(0, 3).map(() => inComponent(() => injectView(store, { where })));
    views.forEach((view) => view.rows());
    for (const index of closed) views[index].destroy();
    void edit(2, { done: true });
    expect(views.map(idsOf)).toEqual(range(0, 3).map((n) => (closed.includes(n) ? [] : [1, 3])));
  });
});

it('puts an edit into a list that opens after others, and after the edit', () => {
  const { api, edit, store } = setup();
  const open = (query: string) => {
    const list = inComponent(() => injectList(store, query, { where: (t) => t.note === query }));
    api.list.answer([]);
    return list;
  };
  const first = open('a');
  void edit(1, { note: 'b' });
  expect([idsOf(first), idsOf(open('b'))]).toEqual([[], [1]]);
});
