import { describe, expect, it, vi } from 'vitest';
import { setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('search', () => {
  it('sends only the query that holds still, and cancels the one in flight at once', () => {
    const { api, store } = setup({ list: { debounce: 300 } });
    void store.load('a');
    vi.advanceTimersByTime(299);
    void store.load('ab');
    expect(store.listStatus()).toMatchObject({ phase: 'queued', isLoading: true });
    vi.advanceTimersByTime(300);
    void store.load('abc');
    expect(api.list.calls.slice(1)).toMatchObject([{ input: 'ab', state: 'aborted' }]);
  });

  it('does not debounce a change of page, or what a function lets through', () => {
    const { api, store } = setup({
      list: { debounce: (query: string) => (query === 'click' ? 0 : 300) },
    });
    void store.loadPage(2);
    void store.load('click');
    expect(api.list.calls).toHaveLength(3);
  });

  it('sends nothing for a query that is equal by value, in flight or answered', async () => {
    const { api, store } = setup({ rows: null });
    const query = () => ({ tags: ['a'], from: new Date(5), ids: new Set([1]) });
    const outcomes = [store.load(query()), store.load(query())];
    api.list.answer([]);
    outcomes.push(store.load(query()));
    expect((await Promise.all(outcomes)).map(({ kind }) => kind)).toEqual([
      'succeeded',
      'succeeded',
      'ignored',
    ]);
    expect(api.list.calls).toHaveLength(1);
  });

  it('notices a change to a query object that is passed again', () => {
    const { api, store } = setup({ rows: null });
    const query = { tags: ['a'] };
    void store.load(query);
    query.tags.push('b');
    void store.load(query);
    expect(api.list.calls.map(({ input }) => input.tags)).toEqual([['a'], ['a', 'b']]);
  });

  it('sends an equal query again after a failure', () => {
    const { api, store } = setup();
    void store.load('a');
    api.list.fail('no');
    void store.load('a');
    expect(api.list.open()).toHaveLength(1);
  });

  it('empties the list for a skipped query, where no late answer can fill it', async () => {
    const { api, store } = setup({ list: { debounce: 300, skip: (query: string) => !query } });
    const late = store.load('a');
    vi.advanceTimersByTime(300);
    expect(await store.load('')).toEqual({ kind: 'ignored' });
    api.list.calls[1].answer([todo(9)]);
    expect([await late, store.ids(), store.total(), store.listStatus().phase]).toEqual([
      { kind: 'superseded' },
      [],
      0,
      'idle',
    ]);
    expect(await store.reload()).toEqual({ kind: 'ignored' });
  });

  it.each([
    ['latest', ['a', 'c'], 'c'],
    ['concat', ['a', 'b', 'c'], 'c'],
    ['merge', ['a', 'b', 'c'], 'c'],
    ['exhaust', ['a'], 'a'],
    ['toggle', ['a', 'c'], 'c'],
  ])('under %s sends %j and shows %s', (strategy, sent, shown) => {
    const { api, store } = setup({ list: { strategy }, rows: null });
    for (const query of 'abc') void store.load(query);
    for (let call; (call = api.list.open().at(-1));) call.answer([todo(call.input)]);
    expect([api.list.calls.map(({ input }) => input), store.ids(), store.listQuery()]).toEqual([
      sent,
      [shown],
      shown,
    ]);
  });

  it.each([{ debounce: -1 }, { staleTime: NaN }, { cacheSize: 0 }, { refreshOn: ['blur'] }])(
    'refuses %j',
    (list) => {
      expect(() => setup({ list })).toThrow(`"${Object.keys(list)[0]}" must be`);
    },
  );
});
