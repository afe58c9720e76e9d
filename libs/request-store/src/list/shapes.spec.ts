import { describe, expect, it } from 'vitest';
import { setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const items = [todo(1), todo(2)];
const loaded = (answer: object) => setup({ rows: answer as never });

describe('a list answer', () => {
  it.each([
    { totalCount: 40 },
    { totalItems: 40 },
    { total_count: '40' },
    { count: 40 },
    { meta: { totalItems: 40, totalPages: 20, itemCount: 2 } },
    { meta: { pagination: { total: 40 } } },
  ])('gives its total as %j', (rest) => {
    expect(loaded({ items, ...rest }).store.total()).toBe(40);
  });

  it.each([
    [{ content: items }, 'springData'],
    [{ _embedded: {} }, 'springData'],
    [{ results: items }, 'djangoRest'],
    [{ value: items }, 'odata'],
    [{ data: items, skip: 0 }, 'feathers'],
    [{ data: items, items: 2, pages: 1 }, 'jsonServer1'],
    [{ data: items, current_page: 1 }, 'laravel'],
    [{ data: items }, 'laravel, jsonApi'],
  ])('in envelope %# names the dialect', (answer, dialect) => {
    expect(String(loaded(answer).store.listStatus().error)).toContain(`the dialect ${dialect}`);
  });

  it.each([
    ['', false],
    [false, false],
    [0, true],
  ])('with %j as next has more: %s', (next, hasMore) => {
    expect(loaded({ items, next }).store.hasMore()).toBe(hasMore);
  });

  it('fails if page 2 is answered with page 1', async () => {
    const { api, store } = loaded({ items, total: 40 });
    const outcome = store.loadPage(2);
    api.list.answer({ items, total: 40 });
    expect(await outcome).toMatchObject({
      error: { message: expect.stringMatching(/Expected page 2.*page 1.*dialect/) },
    });
  });
});

describe('at', () => {
  it('puts new rows first, the newest on top, until the list places them', () => {
    const { api, store, titles } = setup({ rows: [todo(1)], create: { at: 'start' } });
    for (const title of ['t2', 't3']) void store.create({ title });
    api.create.answer(todo(2));
    expect(titles()).toEqual(['t3', 't2', 't1']);
    void store.reload();
    api.list.answer([todo(1), todo(2)]);
    expect(titles()).toEqual(['t3', 't1', 't2']);
  });
});
