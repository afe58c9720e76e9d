import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LOST, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const SIZE = 3;

/** A server of `count` rows, whose `next` is an offset, a link, absent, or a true cursor beside page numbers. */
function paged(count: number, style: 'offset' | 'link' | 'numbers' | 'both', hasTotal = true) {
  const todos = setup({ rows: null });
  const { api, store } = todos;
  const ids = Array.from({ length: count }, (_, index) => index + 1);
  let lastId = count;
  const servePage = () => {
    const { cursor, page } = api.list.open()[0].context;
    const start = cursor ? Number(/\d+/.exec(cursor)) : (page - 1) * SIZE;
    const end = start + SIZE;
    const next = style === 'offset' ? end : style === 'both' ? 'opaque' : `/todos?offset=${end}`;
    api.list.answer({
      items: ids.slice(start, end).map((id) => todo(id)),
      total: hasTotal ? ids.length : undefined,
      next: end < ids.length && style !== 'numbers' ? next : undefined,
    });
  };
  const serve = () => {
    while (api.list.open().length) servePage();
  };
  const remove = (id: number) => {
    void store.delete({ id });
    ids.splice(ids.indexOf(id), 1);
    api.delete.answer(null);
  };
  const prepend = () => {
    void store.create({ title: 'new' });
    ids.unshift(++lastId);
    api.create.answer(todo(lastId));
  };
  void store.load('all', { page: style === 'both' ? 1 : undefined });
  serve();
  return { ...todos, ids, serve, servePage, remove, prepend };
}

describe('numbered pages under writes', () => {
  it('fill up after a delete, so that the next page skips no row', () => {
    const { remove, serve, store } = paged(7, 'numbers');
    remove(2);
    serve();
    expect([store.ids(), store.total()]).toEqual([[1, 3, 4], 6]);
  });

  it('fill up also where the server offers a true cursor beside its numbers', () => {
    const { remove, serve, store } = paged(7, 'both');
    remove(2);
    serve();
    expect(store.ids()).toEqual([1, 3, 4]);
    void store.loadPage(2);
    serve();
    for (const id of [5, 6, 7]) remove(id);
    serve();
    expect([store.listPage(), store.ids(), store.total()]).toEqual([1, [1, 3, 4], 3]);
  });

  it.each(['a message', 'a read', 'the read after a lost delete'])(
    'fill up after %s tells that a row is gone',
    (source) => {
      const { api, ids, serve, store } = paged(7, 'numbers');
      ids.splice(1, 1);
      if (source === 'a message') store.evict([2]);
      else if (source === 'a read') void store.refresh({ id: 2 });
      else void (store.delete({ id: 2 }), api.delete.fail(LOST));
      for (const read of api.refresh.open()) read.fail({ status: 404 });
      serve();
      expect([store.ids(), store.total()]).toEqual([[1, 3, 4], 6]);
    },
  );

  it('end where the next one starts after a create, and keep the new row in sight', () => {
    const { prepend, serve, store } = paged(7, 'numbers');
    void store.loadPage(2);
    serve();
    prepend();
    serve();
    expect([store.ids(), store.total()]).toEqual([[3, 4, 5, 8], 8]);
  });

  it("go back when the last page's only row is deleted", () => {
    const { remove, serve, store } = paged(7, 'numbers');
    void store.loadPage(3);
    serve();
    remove(7);
    serve();
    expect([store.listPage(), store.ids()]).toEqual([2, [4, 5, 6]]);
  });

  it.each([true, false])(
    'go back to the last page that others have left, with a total: %s',
    (hasTotal) => {
      const { ids, serve, store } = paged(12, 'numbers', hasTotal);
      void store.loadPage(4);
      serve();
      ids.length = 4;
      void store.reload();
      serve();
      expect([store.listPage(), store.ids()]).toEqual([2, [4]]);
    },
  );

  it('go back from a page that the server no longer knows', () => {
    const { api, remove, serve, store } = paged(4, 'numbers');
    void store.loadPage(2);
    serve();
    remove(4);
    api.list.fail({ status: 404 });
    serve();
    expect([store.listPage(), store.listStatus().hasError]).toEqual([1, false]);
  });

  it('stay on an empty page that was asked for', () => {
    const { serve, store } = paged(4, 'numbers');
    void store.loadPage(9);
    serve();
    expect([store.listPage(), store.ids()]).toEqual([9, []]);
  });
});

describe('scrolling by position', () => {
  it('costs one request a page while nothing is written', () => {
    const { api, serve, store } = paged(9, 'offset');
    while (store.hasMore()) void (store.loadMore(), serve());
    expect(api.list.calls).toHaveLength(3);
  });

  it("notices another user's deletes by the total", () => {
    const { ids, serve, store } = paged(9, 'link');
    ids.shift();
    void store.loadMore();
    serve();
    expect(store.ids()).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  describe.each([true, false])('when others add rows at the top, with a total: %s', (hasTotal) => {
    const cases = [1, 2, 3].flatMap((pages) => [1, 2, 3, 4, 7, 10, 20].map((n) => [pages, n]));

    it.each(cases)("keeps the server's order after %i pages and %i rows", (pages, count) => {
      const { ids, serve, store } = paged(15, 'offset', hasTotal);
      const more = () => void (store.loadMore(), serve());
      const expectNoGap = () => {
        const start = ids.indexOf(Number(store.ids()[0]));
        expect(store.ids()).toEqual(ids.slice(start, start + store.ids().length));
      };
      for (let page = 1; page < pages; page++) more();
      ids.unshift(...Array.from({ length: count }, (_, index) => 100 + index));
      while (store.hasMore()) {
        const before = store.ids();
        more();
        expect(store.ids()).not.toEqual(before);
        // With no total, a page of nothing but new rows looks like the next one.
        if (hasTotal || count < (pages + 1) * SIZE) expectNoGap();
      }
      expectNoGap();
      expect([store.ids().at(-1), store.total()]).toEqual([15, store.ids().length]);
    });
  });

  it('places a row that another user has moved down, and skips none for it', () => {
    const { ids, serve, store } = paged(9, 'offset');
    ids.splice(4, 0, ...ids.splice(1, 1));
    void store.loadMore();
    serve();
    expect(store.ids()).toEqual([1, 3, 4, 5, 2, 6]);
  });

  it("keeps the server's order when others add rows between the pages of a reload", () => {
    const { ids, serve, servePage, store } = paged(9, 'offset');
    void store.loadMore();
    serve();
    void store.reload();
    servePage();
    ids.unshift(14, 13, 12, 11);
    serve();
    expect(store.ids()).toEqual([14, 13, 12, 11, 1, 2]);
  });

  it('skips and repeats no row, however writes and pages overlap', () => {
    const moves = fc.array(
      fc.tuple(
        fc.constantFrom(
          'more',
          'more',
          'reload',
          'serve',
          'serve',
          'serve',
          'remove',
          'remove',
          'prepend',
        ),
        fc.nat(20),
      ),
      { maxLength: 40, size: 'max' },
    );
    const property = fc.property(
      fc.constantFrom('offset', 'link'),
      fc.boolean(),
      moves,
      (style, hasTotal, steps) => {
        const { api, ids, prepend, remove, serve, servePage, store } = paged(20, style, hasTotal);
        for (const [move, dice] of steps) {
          const id = store.ids()[dice % store.ids().length];
          if (move === 'more') void store.loadMore();
          if (move === 'reload') void store.reload();
          if (move === 'serve' && api.list.open().length) servePage();
          if (move === 'remove' && id) remove(Number(id));
          if (move === 'prepend') prepend();
        }
        for (serve(); store.hasMore(); serve()) void store.loadMore();
        expect([...store.ids()].sort()).toEqual([...ids].sort());
        expect(store.total()).toBe(ids.length);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  }, 60_000);
});
