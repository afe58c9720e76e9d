import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it } from 'vitest';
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

/** Bath holds row 1. Garden, which is on screen, holds 2 and 3. */
function visited(options: Parameters<typeof setup>[0] = {}) {
  const made = setup({ rows: null, list: { staleTime: 60_000 }, ...options });
  const { api, store } = made;
  const answer = (...ids: number[]) =>
    api.list.answer({ items: ids.map((id) => todo(id)), total: ids.length });
  void store.load('bath');
  answer(1);
  void store.load('garden');
  answer(2, 3);
  return { ...made, answer, seen: () => [store.ids(), store.total()] };
}
type Made = ReturnType<typeof visited>;

describe('a row that moves to another query', () => {
  it.each<[string, (made: Made) => void]>([
    ['an update', ({ api, edit }) => (void edit(2, { title: 'b' }), api.update.answer(null))],
    ['a lost update', ({ api, edit }) => (void edit(2, { title: 'b' }), api.update.fail(LOST))],
    ['an action', ({ api, store }) => (void store.like({ id: 2 }), api.like.answer(null))],
    ['a message', ({ store }) => store.receive([todo(2, { title: 'b' })])],
  ])('is listed there after %s, within staleTime', (_, move) => {
    const made = visited();
    move(made);
    void made.store.load('bath');
    made.answer(1, 2);
    void made.store.load('garden');
    made.answer(3);
    void made.store.load('bath');
    expect([made.seen(), made.api.list.open()]).toEqual([[[1, 2], 2], []]);
  });

  it('is listed there if the user arrives before the move is saved', () => {
    const { answer, api, edit, seen, store } = visited();
    void edit(2, { title: 'b' });
    void store.load('bath');
    api.update.answer(null);
    answer(1, 2);
    expect(seen()).toEqual([[1, 2], 2]);
  });

  it('is listed by an injectList whose first answer overtakes the save', () => {
    const { answer, api, edit, store } = visited();
    void edit(2, { title: 'b' });
    const list = inComponent(() => injectList(store, 'kitchen'));
    answer();
    api.update.answer(null);
    answer(2);
    expect([idsOf(list), api.list.open()]).toEqual([[2], []]);
  });

  it('costs no request if the move is refused', () => {
    const { api, edit, store } = visited();
    void edit(2, { title: 'b' });
    void store.load('bath');
    api.update.fail(REFUSED);
    expect(api.list.open()).toEqual([]);
  });
});

describe('a new row', () => {
  it('is neither shown nor counted under another search, before or after it is saved', () => {
    const { answer, api, seen, store } = visited();
    void store.create({ title: 'rake' });
    void store.load('lamp');
    expect(store.total()).toBe(3);
    answer(7);
    expect(seen()).toEqual([[7], 1]);
    api.create.answer(todo(9));
    expect(seen()).toEqual([[7], 1]);
    answer(7);
    expect(seen()).toEqual([[7], 1]);
  });

  it('shows under the other search once the server lists it there', () => {
    const { answer, api, seen, store } = visited();
    void store.create({ title: 'soap' });
    void store.load('bath');
    api.create.answer(todo(9));
    answer(9, 1);
    expect(seen()).toEqual([[9, 1], 2]);
  });

  it('that was refused is back with its own query', () => {
    const { api, seen, store } = visited({ create: { onError: 'keep' } });
    void store.create({ title: 'rake' });
    const before = seen();
    void store.load('bath');
    api.create.fail(REFUSED);
    expect([seen(), store.failures().length]).toEqual([[[1], 1], 1]);
    void store.load('garden');
    expect(seen()).toEqual(before);
  });

  it('that was received stays out of the remembered answer of another query', () => {
    const { seen, store } = visited();
    store.receive([todo(9)]);
    void store.load('bath');
    expect(seen()).toEqual([[1], 1]);
  });

  it('stays while its query follows a parent from draft to saved', () => {
    const parents = setup();
    const { api, store, titles } = setup({ rows: null });
    void parents.store.create({ title: 'parent' });
    const parent = parents.store.rows()[3];
    inComponent(() => store.load(() => ({ parent: parent.id() })));
    void store.create({ title: 'child' });
    parents.api.create.answer(todo(9));
    TestBed.tick();
    api.list.answer([]);
    expect(titles()).toEqual(['child']);
  });
});

describe('an injectList that opens again', () => {
  it.each([
    ['a value', 'a'],
    ['a signal', signal('a')],
  ])('shows its rows at once and reads them again, with %s as its query', (_, query) => {
    const { api, store } = setup({ rows: null });
    const first = inComponent(() => injectList(store, query));
    api.list.answer([todo(1)]);
    first.destroy();
    const second = inComponent(() => injectList(store, query));
    expect([idsOf(second), second.status().isLoading]).toEqual([[1], true]);
    api.list.answer([todo(2)]);
    expect([idsOf(second), store.entity(1)]).toEqual([[2], undefined]);
  });

  it('leaves no more answers behind than the cache holds', () => {
    const { api, store } = setup({ rows: null });
    const ids = Array.from({ length: 50 }, (_, index) => index + 1);
    for (const id of ids) {
      const list = inComponent(() => injectList(store, id));
      api.list.answer([todo(id)]);
      list.destroy();
    }
    expect(ids.filter((id) => store.entity(id))).toEqual(ids.slice(30));
  });
});
