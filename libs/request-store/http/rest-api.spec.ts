import { HttpParams, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { restApi, type RestParams } from 'request-store/http';
import { firstValueFrom, type Observable } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { RestApiOptions } from './rest-api.types';

interface Todo {
  id: string | number;
  title: string;
  done: boolean;
}

const milk: Todo = Object.freeze({ id: 1, title: 'Milk', done: false });
let server: HttpTestingController;

function todos<Query = RestParams | void>(options?: RestApiOptions<Query>, url = '/todos') {
  return TestBed.runInInjectionContext(() => restApi<Todo, Query>(url, options));
}

function send<T>(source: Observable<T>, body: object | string | null = null, headers = {}) {
  const answer = firstValueFrom(source);
  const call = server.expectOne(() => true);
  call.flush(body, { headers });
  const { method, urlWithParams: url, body: sent } = call.request;
  return { answer, url, sent, line: `${method} ${url}` };
}

beforeEach(() => {
  TestBed.configureTestingModule({ providers: [provideHttpClient(), provideHttpClientTesting()] });
  server = TestBed.inject(HttpTestingController);
});
afterEach(() => server.verify());

describe('restApi rows', () => {
  it('reads a row', async () => {
    const { line, answer } = send(todos().read({ id: 1 }), milk);
    expect(line).toBe('GET /todos/1');
    expect(await answer).toEqual(milk);
  });

  it('posts a draft and gives the created entity', async () => {
    const draft = { title: 'Milk', done: false };
    const { line, sent, answer } = send(todos().create(draft), milk);
    expect([line, sent, await answer]).toEqual(['POST /todos', draft, milk]);
  });

  it('patches with the changes alone', () => {
    const call = send(todos().update({ id: 1, changes: { done: true } }, { current: milk }));
    expect([call.line, call.sent]).toEqual(['PATCH /todos/1', { done: true }]);
  });

  it('puts the confirmed entity with the changes', () => {
    const { update } = todos({ updateMethod: 'PUT' });
    const call = send(update({ id: 1, changes: { done: true } }, { current: milk }));
    expect([call.line, call.sent]).toEqual(['PUT /todos/1', { ...milk, done: true }]);
  });

  it('refuses to put a row that is not loaded', async () => {
    const put = todos({ updateMethod: 'PUT' }).update(
      { id: 7, changes: {} },
      { current: undefined },
    );
    await expect(firstValueFrom(put)).rejects.toThrow(/cannot PUT row 7.*read the row first/);
  });

  it('drops the body of an answer to a delete', async () => {
    const { line, answer } = send(todos().delete({ id: 0 }), { message: 'Deleted' });
    expect([line, await answer]).toEqual(['DELETE /todos/0', undefined]);
  });

  it('aborts the request when unsubscribed', () => {
    todos().read({ id: 1 }).subscribe().unsubscribe();
    expect(server.expectOne('/todos/1').cancelled).toBe(true);
  });

  it('fails with the HTTP error', async () => {
    const answer = firstValueFrom(todos().delete({ id: 1 }));
    server
      .expectOne('/todos/1')
      .flush({ reason: 'Locked' }, { status: 409, statusText: 'Conflict' });
    await expect(answer).rejects.toMatchObject({ status: 409, error: { reason: 'Locked' } });
  });
});

describe('restApi URLs', () => {
  it.each([
    ['/todos', 'a+b/c?d#e f', '/todos/a%2Bb%2Fc%3Fd%23e%20f'],
    ['/todos', '../users', '/todos/..%2Fusers'],
    ['/todos', '%2e%2e', '/todos/%252e%252e'],
    ['/todos/', 1, '/todos/1/'],
    ['/todos?team=a/b?', 1, '/todos/1?team=a/b?'],
    ['https://example.com/todos/?team=a', 1, 'https://example.com/todos/1/?team=a'],
  ])('addresses %s with id %s as %s', (url, id, expected) => {
    expect(send(todos({}, url).read({ id })).url).toBe(expected);
  });

  it.each(['', '.', '..', undefined, null, NaN, {}])('sends nothing for the id %j', async (id) => {
    const api = todos();
    const input = { id: id as string, changes: {} };
    for (const request of [api.read, api.update, api.delete]) {
      await expect(firstValueFrom<unknown>(request(input))).rejects.toThrow(/restApi: (an|the) id/);
    }
  });

  it('carries any text to the server unchanged', () => {
    const api = todos();
    const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
    const property = fc.property(text, (value) => {
      fc.pre(!['', '.', '..'].includes(value));
      const row = new URL(send(api.read({ id: value })).url, 'http://localhost');
      const list = new URL(send(api.list({ [value]: value })).url, 'http://localhost');
      expect(row.pathname.split('/').map(decodeURIComponent)).toEqual(['', 'todos', value]);
      expect([...list.searchParams]).toEqual([[value, value]]);
    });
    fc.assert(property, { seed: 1, examples: [['a+b'], ['a&b=c'], ['__proto__'], ['%40']] });
  });
});

describe('restApi list', () => {
  it('sends no parameters without a query', () => {
    expect(send(todos().list()).line).toBe('GET /todos');
  });

  it('leaves out null, repeats arrays, sends dates as ISO and keeps falsy values', () => {
    const query = {
      a: null,
      b: undefined,
      tag: ['x', null, 'y'],
      at: new Date(0),
      n: 0,
      ok: false,
      q: '',
    };
    expect(send(todos().list(query)).url).toBe(
      '/todos?tag=x&tag=y&at=1970-01-01T00%3A00%3A00.000Z&n=0&ok=false&q=',
    );
  });

  it('adds the page after the first, and the cursor when set', () => {
    const { list } = todos();
    expect(send(list({ q: 'a' }, { page: 1, cursor: undefined })).url).toBe('/todos?q=a');
    expect(send(list({ q: 'a' }, { page: 2, cursor: 0 })).url).toBe('/todos?q=a&page=2&cursor=0');
  });

  it("keeps the URL's own parameters unless the query sets them", () => {
    const { list } = todos({}, '/todos?team=a+b&limit=20');
    expect(send(list({ limit: undefined })).url).toBe('/todos?team=a%20b&limit=20');
    expect(send(list({ limit: 50 })).url).toBe('/todos?team=a%20b&limit=50');
  });

  it('sends only what the params option returns', () => {
    const { list } = todos<string>({ params: (q, { page }) => ({ q, _page: page }) });
    expect(send(list('milk', { page: 3, cursor: 'c' })).url).toBe('/todos?q=milk&_page=3');
  });

  it.each([
    [{ sort: { by: 'title' } }, /"sort" is of type Object.*params option/],
    [{ at: new Date(NaN) }, /"at" is of type Date.*valid date/],
    [{ limit: NaN }, /"limit" is NaN/],
    ['milk', /query must be an object.*string/],
    [new HttpParams(), /query must be an object.*HttpParams/],
  ])('refuses the query %j', async (query, message) => {
    await expect(firstValueFrom(todos<unknown>().list(query))).rejects.toThrow(message);
  });

  it('refuses a params option that returns no object', async () => {
    const { list } = todos({ params: () => undefined as never });
    await expect(firstValueFrom(list())).rejects.toThrow(/params must return.*undefined/);
  });

  it.each([
    ['an array', [milk], '42', { items: [milk], total: 42 }],
    ['an empty array', [], '0', { items: [], total: 0 }],
    ['a page', { items: [], next: 'c' }, '42', { items: [], next: 'c', total: 42 }],
    ['a page with its own total', { items: [], total: 0 }, '42', { items: [], total: 0 }],
    ['an array with an unusable header', [milk], 'many', [milk]],
    ['null', null, '42', null],
    ['an HTML page', '<html>', '42', '<html>'],
    ['an unknown envelope', { data: [] }, '42', { data: [] }],
  ])('combines %s with the total header', async (_, body, total, expected) => {
    expect(await send(todos().list(), body, { 'x-total-count': total }).answer).toEqual(expected);
  });

  it('gives no total when the header is absent', async () => {
    expect(await send(todos().list(), [milk]).answer).toEqual([milk]);
  });

  it('reads the total from the header that it is told to', async () => {
    const { answer } = send(todos({ totalHeader: 'Total' }).list(), [], { Total: '5' });
    expect(await answer).toEqual({ items: [], total: 5 });
  });
});

describe('restApi creation', () => {
  it.each([
    ['', {}, /url must be/],
    [null, {}, /url must be.*null/],
    ['/todos#top', {}, /no #fragment/],
    [
      '/todos',
      { method: 'PUT' },
      /updateMethod, totalHeader, idempotencyHeader or params, but is "method"/,
    ],
    ['/todos', { updateMethod: 'put' }, /'PATCH' or 'PUT', but is "put"/],
    ['/todos', { totalHeader: 'Total count' }, /header name/],
    ['/todos', { params: { a: 1 } }, /params must be a function/],
  ])('refuses %j with %j', (url, options, message) => {
    expect(() => todos(options as never, url as string)).toThrow(message);
  });

  it('needs an injection context', () => {
    expect(() => restApi('/todos')).toThrow(
      /restApi\(\) can only be used within an injection context/,
    );
  });
});

describe('restApi idempotency', () => {
  const context = { idempotencyKey: 'k1' };

  it.each([
    [{ idempotencyHeader: 'Idempotency-Key' }, context, [['Idempotency-Key', 'k1']]],
    [{ idempotencyHeader: 'Idempotency-Key' }, undefined, []],
    [{}, context, []],
  ])('with %j and %j gives each write the headers %j', (options, given, expected) => {
    const api = todos(options);
    api.create(milk, given).subscribe();
    api.update({ id: 1, changes: {} }, given).subscribe();
    api.delete({ id: 1 }, given).subscribe();
    const sent = server
      .match(() => true)
      .map(({ request: { headers } }) => headers.keys().map((name) => [name, headers.get(name)]));
    expect(sent).toEqual([expected, expected, expected]);
  });

  it('refuses what is not a header name', () => {
    expect(() => todos({ idempotencyHeader: true as never })).toThrow(/such as 'Idempotency-Key'/);
  });
});
