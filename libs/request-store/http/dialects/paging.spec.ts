import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import { withListRequest, withRequestEntities } from 'request-store';
import {
  type Dialect,
  djangoRest,
  feathers,
  jsonApi,
  laravel,
  linkHeader,
  odata,
  postgrest,
  restApi,
  springData,
} from 'request-store/http';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { serve } from '../fake-http.fixture';
import { type Row, variants } from './servers.fixture';

interface Page {
  items: Row[];
  total?: number;
  next?: string | number;
}

const rowsTo = (count: number): Row[] => Array.from({ length: count }, (_, i) => ({ id: i + 1 }));
const idsOf = (rows: Row[]) => rows.map(({ id }) => id);

function open(dialect: Dialect, pageSize?: number, url = '/todos') {
  const api = TestBed.runInInjectionContext(() => restApi<Row>(url, { dialect, pageSize }));
  return (page = 1, cursor?: unknown, query = {}) =>
    firstValueFrom(api.list(query, { page, cursor })) as Promise<Page>;
}

describe.each(Object.entries(variants))('paging %s', (_, variant) => {
  const { dialect, server, hasTotal = true, opaque } = variant;

  // The models give 4 rows by default and 6 at most.
  describe.each([undefined, 3, 6, 9])('with pageSize %s', (pageSize) => {
    it.each([0, 3, 6, 12, 15, 29])('reaches each of %i rows once, from any page', async (count) => {
      const rows = rowsTo(count);
      const sent = serve(server(rows));
      const warm = open(dialect, pageSize);
      const size = (await warm()).items.length;
      if (variant.isUnpaged) expect(size).toBe(count);

      for (let page = 1; (page - 3) * size <= count && page < 12; page++) {
        for (const list of [open(dialect, pageSize), warm]) {
          const start = (page - 1) * size;
          let answer = await list(page);
          expect(idsOf(answer.items)).toEqual(idsOf(rows.slice(start, start + size)));
          if (hasTotal && (answer.items.length || page === 1)) expect(answer.total).toBe(count);
          else expect([count, undefined]).toContain(answer.total);
          if (hasTotal) expect(answer.next !== undefined).toBe(start + size < count);

          const seen = [...answer.items];
          while (answer.next !== undefined && seen.length <= count) {
            answer = await list(page, answer.next);
            seen.push(...answer.items);
          }
          expect(idsOf(seen)).toEqual(idsOf(rows.slice(start)));
        }
      }
      expect(new Set(sent.map(({ url }) => url))).toEqual(new Set(['/todos']));
    });

    it('gives a number as the cursor unless it is opaque, and can use it again', async () => {
      serve(server(rowsTo(29)));
      const list = open(dialect, pageSize);
      const { next } = await list();
      if (next === undefined) return;
      const isOpaque = opaque === 'always' || (opaque === 'unsized' && !pageSize);
      expect(typeof next).toBe(isOpaque ? 'string' : 'number');
      const second = await list(1, next);
      await list(1, second.next);
      await list(3, undefined, { done: true });
      expect(await list(1, next)).toEqual(second);
    });
  });

  it('lets a store load more after the third page', async () => {
    if (variant.isUnpaged) return;
    serve(server(rowsTo(29)));
    const Store = signalStore(
      { providedIn: 'root' },
      withRequestEntities<Row>(),
      withListRequest(() => ({ request: restApi<Row>('/todos', { dialect, pageSize: 4 }).list })),
    );
    const store = TestBed.inject(Store);
    await store.load();
    await store.loadPage(3);
    await store.loadMore();
    expect([store.ids(), store.hasMore()]).toEqual([[9, 10, 11, 12, 13, 14, 15, 16], true]);
    if (hasTotal) expect(store.total()).toBe(29);
  });

  it('takes one request for each full page that follows the first', async () => {
    if (variant.isUnpaged || opaque === 'always') return;
    const sent = serve(server(rowsTo(29)));
    const list = open(dialect, 3);
    await list();
    sent.length = 0;
    await list(5, (await list(5)).next);
    expect(sent).toHaveLength(2);
  });
});

describe('next links', () => {
  it('uses only their query, and keeps the parameters of the collection', async () => {
    const next = 'https://stranger.test/steal?cursor=a%2Bb&tag=x&tag=y#top';
    const sent = serve(() => ({ body: { results: [{ id: 1 }], next } }));
    const list = open(djangoRest, undefined, '/todos/?team=a');
    await list(1, (await list()).next);
    expect(sent[1].urlWithParams).toBe('/todos/?team=a&cursor=a%2Bb&tag=x&tag=y');
  });

  it("keeps the query's fields, which Laravel's links lack", async () => {
    const sent = serve(variants['Laravel cursorPaginate'].server(rowsTo(9)));
    const list = open(laravel);
    const query = { done: true, sort: '-id' };
    await list(1, (await list(1, undefined, query)).next, query);
    expect(sent[1].urlWithParams).toMatch(/^\/todos\?done=true&sort=-id&cursor=/);
  });

  it('fails on one that has no query', async () => {
    serve(() => ({ body: [{ id: 1 }], headers: { Link: '</todos/page/2>; rel="next"' } }));
    await expect(open(linkHeader)()).rejects.toThrow(/"\/todos\/page\/2" has no query string/);
  });

  it('fails on a circle', async () => {
    serve(() => ({ body: { results: [{ id: 1 }], next: '?cursor=a' } }));
    await expect(open(djangoRest)(9)).rejects.toThrow(/leads back to an earlier page/);
  });
});

describe('a list answer that does not fit', () => {
  it.each([
    [djangoRest, 'Spring PageImpl', /keys \[.*content.*answer for springData/],
    [feathers, 'Laravel paginate', /answer for laravel/],
    [laravel, 'Feathers', /answer for feathers/],
    [laravel, 'JSON:API by number', /answer for jsonApi/],
    [jsonApi, 'Laravel Resources', /answer for laravel/],
    [springData, 'OData', /answer for odata/],
    [postgrest, 'DRF pages', /answer for djangoRest/],
    [odata, 'JHipster', /an array.*linkHeader/],
    [djangoRest, 'api-pagination', /an array.*linkHeader/],
  ])('names the dialect that would read it (%#)', async (dialect, server, message) => {
    serve(variants[server].server(rowsTo(9)));
    await expect(open(dialect)()).rejects.toThrow(message);
  });

  it.each([null, '<html>', 7, {}, { error: 'No' }])(
    'fails on %j in every dialect',
    async (body) => {
      serve(() => ({ body }));
      for (const { dialect } of Object.values(variants)) {
        await expect(open(dialect)()).rejects.toThrow(
          /cannot read .* as a list.*\(request-store\)$/,
        );
      }
    },
  );

  it('says so when the headers that tell of other pages are hidden', async () => {
    const server = variants['api-pagination'].server(rowsTo(9));
    serve((params, request) => ({ body: server(params, request).body }));
    await expect(open(linkHeader)(2)).rejects.toThrow(/Access-Control-Expose-Headers/);
  });

  it('takes a 404 for the end only after the first page, and only where that is the custom', async () => {
    serve(() => ({ status: 404 }));
    await expect(open(djangoRest, 5)(1)).rejects.toMatchObject({ status: 404 });
    await expect(open(laravel, 5)(2)).rejects.toMatchObject({ status: 404 });
    expect(await open(djangoRest, 5)(2)).toEqual({ items: [] });
  });

  it('reports the first refusal when neither spelling is taken', async () => {
    serve((params) => ({ status: 400, body: [...params.keys()][0] }));
    await expect(open(jsonApi, 5)()).rejects.toMatchObject({ error: 'page[number]' });
  });
});
