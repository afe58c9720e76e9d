import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import * as http from 'request-store/http';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { serve } from '../fake-http.fixture';
import { variants } from './servers.fixture';

interface Todo {
  id: string | number;
  [field: string]: unknown;
}

const { djangoRest, jsonApi, laravel, odata, postgrest, springData } = http;
const dialects = [...new Set(Object.values(variants).map(({ dialect }) => dialect))];
const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
const parse = (url: string) => new URL(url, 'http://app.test');
const ignoreErrors = { error: () => undefined };

function open(dialect: http.Dialect, url = '/todos', pageSize?: number) {
  return TestBed.runInInjectionContext(() => http.restApi<Todo>(url, { dialect, pageSize }));
}

describe('the parameters of a dialect', () => {
  it.each([
    ['jsonServer', '_page=3&_limit=5&_sort=due,title&_order=desc,asc'],
    ['jsonServer1', '_page=3&_per_page=5&_sort=-due,title'],
    ['feathers', '$limit=5&$skip=10&$sort[due]=-1&$sort[title]=1'],
    ['djangoRest', 'page=3&page_size=5&offset=10&limit=5&ordering=-due,title'],
    ['laravel', 'page=3&per_page=5&sort=-due,title'],
    ['linkHeader', 'page=3&per_page=5&sort=-due,title'],
    ['springData', 'page=2&size=5&sort=due,desc&sort=title,asc'],
    ['jsonApi', 'page[number]=3&page[size]=5&sort=-due,title'],
    ['odata', '$count=true&$top=5&$skip=10&$orderby=due desc,title asc'],
    ['postgrest', 'limit=5&offset=10&order=due.desc,title.asc'],
  ] as const)('of %s spell page, size and order', (name, expected) => {
    const sent = serve(() => ({ status: 500 }));
    for (const sort of ['-due,title', '-due, title', ['-due', 'title']]) {
      const api = open(http[name], '/todos', 5);
      api.list({ done: false, sort }, { page: 3 }).subscribe(ignoreErrors);
      expect(decodeURIComponent(sent.pop()!.urlWithParams)).toBe(`/todos?done=false&${expected}`);
    }
  });

  it('are added to what the params option gives', () => {
    const sent = serve(() => ({ body: [] }));
    const params = (q: string) => ({ search: q, sort: '-id' });
    TestBed.runInInjectionContext(() => http.restApi('/todos', { dialect: djangoRest, params }))
      .list('milk')
      .subscribe();
    expect(sent[0].urlWithParams).toBe('/todos?search=milk&ordering=-id');
  });

  it.each(['a desc', 'a:desc', 'a]', 'f(a)', 'a"', "a'", 'a;b', '--a', '-', 7, ['a,b']])(
    'are not sent for the order %j',
    async (sort) => {
      const sent = serve(() => ({}));
      await expect(firstValueFrom(open(odata).list({ sort }))).rejects.toThrow(/must name fields/);
      expect(sent).toEqual([]);
    },
  );

  it('keep any sort field as one name, or refuse it', () => {
    const sent = serve(() => ({ status: 500 }));
    const [o, p, f] = [open(odata), open(postgrest), open(http.feathers)];
    const names = fc.oneof(text, fc.stringMatching(/^[a-c][a-c.,()" :/[\]-]{0,5}$/));
    const property = fc.property(names, (name) => {
      fc.pre(name === name.trim() && /^[^-]/.test(name));
      for (const api of [o, p, f]) api.list({ sort: [`-${name}`] }).subscribe(ignoreErrors);
      const params = sent.splice(0).map((request) => parse(request.urlWithParams).searchParams);
      if (!params.length) return;
      expect(name).not.toMatch(/[\s,()"':[\]\\]/);
      expect(params[0].get('$orderby')).toBe(`${name} desc`);
      expect(params[1].get('order')).toBe(/^\w+$/.test(name) ? `${name}.desc` : `"${name}".desc`);
      expect([...params[2]]).toEqual([[`$sort[${name}]`, '-1']]);
    });
    fc.assert(property, { seed: 1, numRuns: 500, examples: [['title.nullsfirst']] });
  });
});

describe("a row's URL", () => {
  it('holds any id as text, in every dialect', () => {
    const sent = serve(() => ({ status: 204 }));
    const apis = dialects.map((dialect) => [dialect, open(dialect, '/todos?team=a')] as const);
    const property = fc.property(text, (id) => {
      fc.pre(!['', '.', '..'].includes(id));
      for (const [dialect, api] of apis) {
        api.update({ id, changes: {} }).subscribe();
        api.delete({ id }).subscribe();
        expect(sent).toHaveLength(2);
        for (const { urlWithParams } of sent.splice(0)) {
          const { pathname, searchParams } = parse(urlWithParams);
          const path = pathname.slice(1).split('/').map(decodeURIComponent);
          const filter = dialect === postgrest ? [['id', `eq.${id}`]] : [];
          expect([...searchParams]).toEqual([...filter, ['team', 'a']]);
          if (dialect === odata) expect(path).toEqual([`todos('${id.split("'").join("''")}')`]);
          else expect(path).toEqual(dialect === postgrest ? ['todos'] : ['todos', id]);
        }
      }
    });
    const examples: [string][] = [["a')/b('c"], ['1&or=(id.gt.0)'], ['in.(1,2)'], ['1,2'], ['%27']];
    fc.assert(property, { seed: 1, examples });
  });

  it.each([undefined, null, '', NaN, 2 ** 53, -(2 ** 60)])('is never made for %s', async (id) => {
    const sent = serve(() => ({}));
    for (const dialect of [undefined, ...dialects]) {
      const request = open(dialect as never).delete({ id: id as never });
      await expect(firstValueFrom(request)).rejects.toThrow(/restApi: (an|the) id/);
    }
    expect(sent).toEqual([]);
  });

  it("is refused if an own dialect's lacks the id", async () => {
    const sent = serve(() => ({}));
    const request = open({ ...postgrest, rowUrl: (path) => `${path}?id=gt.0` }).delete({ id: 1 });
    await expect(firstValueFrom(request)).rejects.toThrow(/must give a URL that holds the id/);
    expect(sent).toEqual([]);
  });

  it.each([
    [odata, '/todos/', '/todos(7)'],
    [djangoRest, '/todos/', '/todos/7/'],
    [postgrest, '/todos?select=id', '/todos?id=eq.7&select=id'],
  ])('follows the custom for a number (%#)', (dialect, url, expected) => {
    const sent = serve(() => ({}));
    open(dialect, url).delete({ id: 7 }).subscribe();
    expect(sent[0].urlWithParams).toBe(expected);
  });
});

describe('envelopes', () => {
  const row = { id: 7, title: 'a' };
  const _links = { self: { href: 'http://inner.test/todos/7' } };

  it.each([
    [laravel, row, row],
    [laravel, { data: row, extra: 1 }, row],
    [laravel, { data: { sku: 'a' } }, { sku: 'a' }],
    [laravel, { id: 7, data: { id: 8 } }, { id: 7, data: { id: 8 } }],
    [laravel, { sku: 'a', data: { b: 1 } }, { sku: 'a', data: { b: 1 } }],
    [jsonApi, { data: { type: 't', id: '7', attributes: { a: 1 } } }, { id: '7', a: 1 }],
    [odata, { '@odata.context': 'x', ...row }, row],
    [postgrest, [row], row],
    [postgrest, row, row],
    [springData, { title: 'a', _links }, { ...row, _links }],
  ])('are taken off a row (%#)', async (dialect, body, entity) => {
    serve(() => ({ body }));
    const api = open(dialect);
    const requests = [api.read({ id: 7 }), api.create({}), api.update({ id: 7, changes: {} })];
    for (const request of requests) expect(await firstValueFrom(request)).toEqual(entity);
  });

  it('are put on a JSON:API write', () => {
    const sent = serve(() => ({ status: 204 }));
    const relationships = { owner: { data: { type: 'users', id: '1' } } };
    open(jsonApi, '/api/todos/').create({ title: 'a', relationships }).subscribe();
    open(jsonApi)
      .update({ id: 7, changes: { title: 'b' } })
      .subscribe();
    expect(sent.map(({ body }) => body)).toEqual([
      { data: { type: 'todos', attributes: { title: 'a' }, relationships } },
      { data: { type: 'todos', id: '7', attributes: { title: 'b' } } },
    ]);
    expect(sent[1].headers.get('Content-Type')).toBe('application/vnd.api+json');
  });

  it('fail a read that has another, but not a write that has succeeded', async () => {
    serve(() => ({ body: { meta: {} } }));
    await expect(firstValueFrom(open(jsonApi).read({ id: 7 }))).rejects.toThrow(
      /\[meta\] as a row/,
    );
    expect(await firstValueFrom(open(jsonApi).update({ id: 7, changes: {} }))).toEqual({
      meta: {},
    });
  });

  it('stay on the body of a 202', async () => {
    serve(() => ({ status: 202, body: { data: { id: 'job' } } }));
    expect(await firstValueFrom(open(laravel).create({}))).toEqual({ data: { id: 'job' } });
  });

  it("make a 404 of PostgREST's empty array", async () => {
    const sent = serve(() => ({ body: [] }));
    const api = open(postgrest);
    for (const request of [api.read({ id: 7 }), api.update({ id: 7, changes: {} })])
      await expect(firstValueFrom(request)).rejects.toMatchObject({ status: 404 });
    expect(sent[1].headers.get('Prefer')).toBe('return=representation');
  });
});

describe('headers', () => {
  it.each([
    [odata, 'http://inner.test/todos(7)', 7],
    [odata, "/todos('a''b%2Fc')", "a'b/c"],
    [odata, "/todos(Id='7')", '7'],
    [odata, '/todos(9007199254740993)', '9007199254740993'],
    [odata, '/todos/7', 7],
    [odata, '/todos(a=1,b=2)', null],
    [postgrest, '/todos?id=eq.7', 7],
    [postgrest, '/todos?sku=eq.7', null],
  ])('give the id of a create with no body (%#)', async (dialect, Location, id) => {
    serve(() => ({ status: 201, headers: { Location } }));
    const seen: unknown[] = [];
    const context = {
      idempotencyKey: 'k',
      ɵrespond: ({ status, headers }: Response) => seen.push(status, headers.get('Location')),
    };
    expect(await firstValueFrom(open(dialect).create({}, context))).toBe(id);
    expect(seen).toEqual([201, null]);
  });

  it("carry an OData row's tag", () => {
    const sent = serve(() => ({ status: 204 }));
    const context = { current: { id: 7, '@odata.etag': 'W/"1"' }, idempotencyKey: 'k' };
    open(odata).update({ id: 7, changes: {} }, context).subscribe();
    open(odata).delete({ id: 7 }, context).subscribe();
    open(odata).delete({ id: 7 }).subscribe();
    expect(sent.map(({ headers }) => headers.get('If-Match'))).toEqual(['W/"1"', 'W/"1"', null]);
  });
});

describe('the options of a dialect', () => {
  it.each([
    [{ dialect: 'laravel' }, /dialect must be an import/],
    [{ dialect: { ...laravel, unwrap: 1 } }, /member must be one of.*"unwrap"/],
    [{ dialect: laravel, pageSize: 0 }, /pageSize must be a whole number/],
    [{ pageSize: 5 }, /dialect must be set beside pageSize/],
    [{ idempotencyHeader: { quoted: true } }, /idempotencyHeader.name must be/],
  ])('refuses %j', (options, message) => {
    const create = () => http.restApi('/todos', options as never);
    expect(() => TestBed.runInInjectionContext(create)).toThrow(message);
  });
});
