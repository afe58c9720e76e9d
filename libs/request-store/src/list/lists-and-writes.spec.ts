import { HttpResponse } from '@angular/common/http';
import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { injectList } from '../index';
import { idsOf, inComponent, setup, todo, type Todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const OPEN = { where: ({ done }: Todo) => !done };
const DONE = { where: ({ done }: Todo) => !!done };
const done = (id: number) => todo(id, { done: true });

function app(options: Parameters<typeof setup>[0] = {}) {
  const made = setup({ rows: null, ...options });
  const open = (query: string, answer: unknown, filter?: typeof OPEN) => {
    const list = inComponent(() => injectList(made.store, query, filter));
    if (answer) made.api.list.answer(answer);
    return list;
  };
  return { ...made, open };
}

it.each([
  [undefined, [9, 1]],
  [OPEN, [1, 9]],
])(
  'keeps a listed row when its create is answered, where its draft was if it had one',
  (filter, ids) => {
    const { store, api, open } = app();
    void store.create({ title: 't9' });
    const list = open('all', { items: [todo(9), todo(1)], total: 2 }, filter);
    api.create.answer(todo(9));
    expect([idsOf(list), list.total(), api.list.open()]).toEqual([ids, 2, []]);
  },
);

it('takes in an edited row that the store did not hold', () => {
  const { api, edit, open } = app();
  const list = open('done', { items: [], total: 0 }, DONE);
  void edit(9, { done: true });
  api.update.answer(done(9));
  expect([idsOf(list), list.total()]).toEqual([[9], 1]);
});

it('takes back a row that an answer lacked while its move was being saved', () => {
  const { api, edit, open } = app();
  const list = open('open', { items: [todo(1)], total: 1 }, OPEN);
  open('done', [], DONE);
  void edit(1, { done: true });
  void list.reload();
  api.list.answer({ items: [], total: 0 });
  api.update.answer(done(1));
  void edit(1, { done: false });
  expect([idsOf(list), list.total()]).toEqual([[1], 1]);
});

describe('loadMore does not count twice', () => {
  function scroll({ api, open }: ReturnType<typeof app>, between: () => void) {
    const list = open('all', { items: [todo(1), todo(2)], total: 4, next: 'more' });
    between();
    void list.loadMore();
    api.list.answer({ items: [todo(3), todo(4)], total: 4 });
    return list.total();
  }

  it('a row that was created before the list opened', () => {
    const made = app();
    void made.store.create({ title: 't4' });
    made.api.create.answer(todo(4));
    expect(scroll(made, () => undefined)).toBe(4);
  });

  it('a row that has entered another list', () => {
    const made = app();
    made.open('open', [todo(3)], OPEN);
    made.open('done', [], DONE);
    const move = () => (made.edit(3, { done: true }), made.api.update.answer(done(3)));
    expect(scroll(made, move)).toBe(4);
  });
});

describe('numbered pages', () => {
  function paged(length: number, filter?: typeof OPEN) {
    const made = app();
    const rows = Array.from({ length }, (_, index) => todo(index + 1));
    const pageOf = (page: number) => ({
      items: rows.slice(page * 3 - 3, page * 3),
      total: rows.length,
    });
    const drain = () => {
      for (let call; (call = made.api.list.open()[0]);) call.answer(pageOf(call.context.page));
    };
    return { ...made, rows, pageOf, drain, list: made.open('all', pageOf(1), filter) };
  }

  it('skip no row if a delete ends while the next page is loading', () => {
    const { store, api, rows, pageOf, drain, list } = paged(9);
    void store.delete({ id: 1 });
    void list.loadPage(2);
    const early = pageOf(2);
    rows.shift();
    api.delete.answer(null);
    api.list.answer(early);
    drain();
    expect([idsOf(list), list.total()]).toEqual([[5, 6, 7], 8]);
  });

  it('are filled up when an edit takes a row out', () => {
    const { api, edit, rows, drain, list } = paged(9, OPEN);
    void edit(1, { done: true });
    rows.shift();
    api.update.answer(done(1));
    drain();
    expect([idsOf(list), list.total()]).toEqual([[2, 3, 4], 8]);
  });

  it('go back when an edit empties the last one', () => {
    const { api, edit, rows, drain, list } = paged(4, OPEN);
    void list.loadPage(2);
    drain();
    void edit(4, { done: true });
    rows.pop();
    api.update.answer(done(4));
    drain();
    expect([list.page(), idsOf(list)]).toEqual([1, [1, 2, 3]]);
  });
});

describe('a list that opens while reads lag', () => {
  it.each([
    ['a 202', {}, new HttpResponse({ status: 202 })],
    ['readLag', { readLag: 1000 }, done(1)],
  ])('shows and counts a moved row, under %s', (_, entities, answer) => {
    const { api, edit, open } = app({ entities, rows: [todo(1)] });
    void edit(1, { done: true });
    api.update.answer(answer);
    const list = open('done', { items: [], total: 0 }, DONE);
    expect([idsOf(list), list.total()]).toEqual([[1], 1]);
  });

  it('shows a created row, and none that was only edited', () => {
    const { store, api, edit, open } = app({ entities: { readLag: 1000 }, rows: [todo(2)] });
    void store.create({ title: 't9' });
    api.create.answer(todo(9));
    void edit(2, { title: 'on another page' });
    api.update.answer(null);
    expect(idsOf(open('open', { items: [todo(1)], total: 2 }, OPEN))).toEqual([1, 9]);
  });
});

it('reads an injectList again on focus', () => {
  const { api, open } = app({ list: { refreshOn: ['focus'] } });
  const list = open('all', [todo(1)]);
  window.dispatchEvent(new Event('focus'));
  api.list.answer([todo(2)]);
  expect(idsOf(list)).toEqual([2]);
});

it("neither sends nor remembers the last owner's debounced load", () => {
  const owner = signal('ann');
  const { store, api } = app({ owner, list: { debounce: 100 } });
  for (const query of ['a', 'b']) {
    void store.load(query);
    vi.advanceTimersByTime(100);
    api.list.answer({ items: [todo(query)], total: 77 });
  }
  void store.load('a');
  owner.set('bob');
  vi.advanceTimersByTime(100);
  TestBed.tick();
  void store.load('a');
  expect([api.list.calls.length, store.total()]).toEqual([2, 0]);
});
