import {
  HttpClient,
  type HttpInterceptorFn,
  provideHttpClient,
  withFetch,
  withInterceptors,
  withRequestsMadeViaParent,
} from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import {
  createEnvironmentInjector,
  DestroyRef,
  EnvironmentInjector,
  inject,
  InjectionToken,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { laravel, restApi, trafficInterceptor } from 'request-store/http';
import { catchError, EMPTY, firstValueFrom, type Observable } from 'rxjs';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { serve } from './fake-http.fixture';
import type { RestApiOptions } from './rest-api.types';

interface Todo {
  id: number;
  [field: string]: unknown;
}

const edit = { id: 1, changes: { title: 'b' } };
const status = (status: number, headers = {}) => ({ status, statusText: 'Status', headers });
const open = (options?: RestApiOptions<unknown>, url = '/todos') =>
  TestBed.runInInjectionContext(() => restApi<Todo>(url, options));

function control(...features: Parameters<typeof provideHttpClient>) {
  TestBed.configureTestingModule({
    providers: [provideHttpClient(...features), provideHttpClientTesting()],
  });
  return TestBed.inject(HttpTestingController);
}

async function listen(listener: RequestListener): Promise<string> {
  const server = createServer((request, response) => {
    response.setHeader('Access-Control-Allow-Origin', '*');
    response.setHeader('Access-Control-Allow-Methods', 'PATCH, DELETE');
    response.setHeader('Access-Control-Allow-Headers', 'Content-Type, Authorization');
    if (request.method === 'OPTIONS') response.end();
    else listener(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/todos`;
}

afterEach(() => void vi.useRealTimers().restoreAllMocks());

it('fails each request whose error an interceptor swallows', async () => {
  const server = control(withInterceptors([(r, next) => next(r).pipe(catchError(() => EMPTY))]));
  for (const api of [open(), open({ dialect: laravel })]) {
    const requests = [
      api.list(),
      api.read(edit),
      api.create({}),
      api.update(edit),
      api.delete(edit),
    ];
    for (const request of requests as Observable<unknown>[]) {
      const answer = firstValueFrom(request);
      server.expectOne(() => true).flush(null, status(401));
      await expect(answer).rejects.toThrow(/ended without a response.*EMPTY/);
    }
  }
});

it("shows the store a write's response before its body", () => {
  serve(() => ({ status: 202, body: { id: 'job' }, headers: { Location: '/jobs/7' } }));
  const seen: unknown[] = [];
  const context = {
    idempotencyKey: 'k',
    ɵrespond: ({ status, headers }: Response) => seen.push(`${status} ${headers.get('Location')}`),
  };
  open()
    .update(edit, context)
    .subscribe((body) => seen.push(body));
  expect(seen).toEqual(['202 /jobs/7', { id: 'job' }]);
});

it.each(['Total', 'Total-Count'])('reads the header %s by default', async (name) => {
  serve(() => ({ body: [], headers: { [name]: '5' } }));
  expect(await firstValueFrom(open().list())).toEqual({ items: [], total: 5 });
});

describe.each([
  ['XMLHttpRequest', []],
  ['fetch', [withFetch()]],
])('through %s', { timeout: 30_000 }, (backend, features) => {
  async function answering(text: string, type: string, code = 200) {
    const url = await listen((_, response) => {
      response.writeHead(code, { 'Content-Type': type, 'Content-Length': text.length }).end(text);
    });
    TestBed.configureTestingModule({ providers: [provideHttpClient(...features)] });
    return open({}, url);
  }

  it.each(['text/plain', 'text/html'])('takes OK as %s for an acknowledgement', async (type) => {
    const api = await answering('OK', type);
    expect(await firstValueFrom(api.delete(edit))).toBeUndefined();
    expect(await firstValueFrom(api.update(edit))).toBe('OK');
    await expect(firstValueFrom(api.read(edit))).rejects.toMatchObject({ status: 200 });
  });

  it('takes a sentence for one too', async () => {
    const api = await answering('The todo has been deleted successfully, thanks.', 'text/plain');
    expect(await firstValueFrom(api.delete(edit))).toBeUndefined();
  });

  it('does not take a word for the id of a new row', async () => {
    const api = await answering('Created', 'text/plain', 201);
    expect(await firstValueFrom(api.create({}))).toBeNull();
  });

  it('does not refuse the body of a 202', async () => {
    const api = await answering('<p>Queued</p>', 'text/html', 202);
    expect(await firstValueFrom(api.update(edit))).toBe('<p>Queued</p>');
  });

  it.each([
    ['<!doctype html><html><body><form>Sign in</form></body></html>', 'text/html'],
    ['<html><body><form>Sign in to see this page</form></body></html>', 'text/plain'],
    ['<p>Hi</p>', 'text/html'],
    ['{"id": 1, "tit', 'application/json'],
    ['{"id": 1, "tit', 'text/plain'],
    ['Error: locked', 'text/plain'],
  ])('fails on %s as %s', async (text, type) => {
    const api = await answering(text, type);
    await expect(firstValueFrom(api.delete(edit))).rejects.toMatchObject({ status: 200 });
    await expect(firstValueFrom(api.update(edit))).rejects.toMatchObject({ status: 200 });
  });

  it('asks another origin for a fresh read with no header of its own and no warning', async () => {
    const seen: unknown[] = [];
    const url = await listen(({ method, headers }, response) => {
      if (method === 'GET') seen.push(headers['cache-control']);
      response.end('[]');
    });
    const warn = vi.spyOn(console, 'warn');
    TestBed.configureTestingModule({ providers: [provideHttpClient(...features)] });
    await firstValueFrom(open({}, url).list());
    await firstValueFrom(open({}, url).delete(edit));
    await firstValueFrom(open({}, url).list());
    expect(seen).toEqual([undefined, backend === 'fetch' ? 'max-age=0' : undefined]);
    expect(warn).not.toHaveBeenCalled();
  });

  describe.each(['route', 'child of a route', 'app'])('when the %s is destroyed', (scope) => {
    it('sends writes through its interceptors, during and after', async () => {
      const url = await listen(({ headers }, response) =>
        response.end(JSON.stringify({ id: 1, by: headers.authorization })),
      );
      const USER = new InjectionToken<string>('user');
      const sign: HttpInterceptorFn = (request, next) =>
        next(request.clone({ setHeaders: { Authorization: inject(USER) } }));
      const interceptors = withInterceptors([sign, trafficInterceptor([{ match: '/todos' }])]);
      const providers = [
        provideHttpClient(...features, interceptors),
        { provide: USER, useValue: 'Ann' },
      ];
      TestBed.configureTestingModule({ providers: scope === 'app' ? providers : [] });
      const root = TestBed.inject(EnvironmentInjector);
      const owner = scope === 'app' ? root : createEnvironmentInjector(providers, root);
      const child = [provideHttpClient(withRequestsMadeViaParent())];
      const inner = scope === 'child of a route' ? createEnvironmentInjector(child, owner) : owner;

      const answers: Promise<unknown>[] = [];
      const save = () => void answers.push(firstValueFrom(api.update(edit)));
      inner.get(DestroyRef).onDestroy(save);
      const api = runInInjectionContext(inner, () => restApi<Todo>(url));
      inner.get(DestroyRef).onDestroy(save);
      if (inner !== owner) inner.destroy();
      if (scope === 'app') TestBed.resetTestingModule();
      else owner.destroy();
      save();
      expect(await Promise.all(answers)).toEqual(Array(3).fill({ id: 1, by: 'Ann' }));
    });
  });
});

it('works with a stand-in for HttpClient', async () => {
  TestBed.configureTestingModule({ providers: [{ provide: HttpClient, useValue: {} }] });
  expect(() => open()).not.toThrow();
});

describe('a PUT', () => {
  const current = { id: 1, title: 'a' };
  const stored = { ...current, body: 'text' };

  it.each([
    [undefined, { current, isPartial: true }, true],
    [undefined, { current }, false],
    [laravel, { current, isPartial: true }, true],
    [laravel, { current }, true],
    [laravel, { current: undefined }, true],
    [laravel, { current, isPartial: false }, false],
  ])('reads the row first only if it may be known in part (%#)', (dialect, context, reads) => {
    const sent = serve(() => ({ body: dialect ? { data: stored } : stored }));
    open({ dialect, updateMethod: 'PUT' }).update(edit, context).subscribe();
    expect(sent.map(({ method }) => method)).toEqual(reads ? ['GET', 'PUT'] : ['PUT']);
    expect(sent.at(-1)?.body).toEqual({ ...(reads ? stored : current), title: 'b' });
    if (reads) expect(sent[0].transferCache).toBe(false);
  });

  it.each([{ status: 500 }, { body: null }, { body: { todo: stored } }, { body: { id: 2 } }])(
    'is not sent if that read gives %j',
    async (reply) => {
      const sent = serve(() => reply);
      const put = open({ updateMethod: 'PUT' }).update(edit, { current, isPartial: true });
      await expect(firstValueFrom(put)).rejects.toBeDefined();
      expect(sent).toHaveLength(1);
    },
  );

  it.each([
    [false, { id: 1, address: { city: 'b', zip: 1 } }],
    [true, { address: { city: 'b', zip: 1 } }],
  ])('merges deep changes as the store does, with partialPut %s', (partialPut, body) => {
    const sent = serve(() => ({}));
    type Located = Todo & { address: object };
    const context = {
      current: { id: 1, address: { city: 'a', zip: 1 } },
      isPartial: false,
      ɵapply: (a: Located, b: Located) => ({ ...a, address: { ...a.address, ...b.address } }),
    };
    open({ dialect: { ...laravel, updateMethod: 'PUT', partialPut } })
      .update({ id: 1, changes: { address: { city: 'b' } } }, context)
      .subscribe();
    expect(sent[0].body).toEqual(body);
  });
});

describe('an idempotency key', () => {
  const idempotencyHeader = 'Idempotency-Key';
  const context = { idempotencyKey: '6f1c2a9e-0b7d-4c55-9a31-2f8e5d7c4b10' };

  it('is quoted on request', () => {
    const sent = serve(() => ({}));
    open({ idempotencyHeader: { name: 'Key', quoted: true } })
      .create({}, { idempotencyKey: 'a"b\\' })
      .subscribe();
    expect(sent[0].headers.get('Key')).toBe('"a\\"b\\\\"');
  });

  it('never goes with two PUT bodies, and stays the same for each', () => {
    const sent = serve(() => ({ status: 504 }));
    for (const done of [false, true, false, true]) {
      open({ idempotencyHeader, updateMethod: 'PUT' })
        .update(edit, { ...context, current: { id: 1, done } })
        .subscribe({ error: () => undefined });
    }
    const keys = sent.map(({ headers }) => headers.get(idempotencyHeader));
    expect(keys).toEqual([context.idempotencyKey, keys[1], context.idempotencyKey, keys[1]]);
    expect(keys[1]).not.toBe(keys[0]);
    expect(keys[1]).toMatch(/^[\da-f-]{36}$/);
  });

  it.each(['timed out', 'was cut off'])('waits out a first try that %s', async (how) => {
    vi.useFakeTimers();
    const server = control();
    const create = () => open({ idempotencyHeader }).create({}, context);
    const first = create().subscribe({ error: () => undefined });
    const request = server.expectOne('/todos');
    if (how === 'timed out') first.unsubscribe();
    else request.error(new ProgressEvent('error'));

    const answer = firstValueFrom(create());
    server.expectOne('/todos').flush(null, status(409, { 'Retry-After': '2' }));
    vi.advanceTimersByTime(1999);
    server.expectNone('/todos');
    vi.advanceTimersByTime(1);
    server.expectOne('/todos').flush({ id: 7 });
    expect(await answer).toEqual({ id: 7 });
  });

  it.each([
    [504, 6],
    [429, 1],
    [409, 1],
  ])('after a %i, takes a 409 as final at try %i', async (first, tries) => {
    vi.useFakeTimers();
    const sent = serve(() => ({ status: sent.length === 1 ? first : 409 }));
    const errors: number[] = [];
    const observer = { error: (error: Response) => errors.push(error.status) };
    open({ idempotencyHeader }).create({}, context).subscribe(observer);
    open({ idempotencyHeader }).create({}, context).subscribe(observer);
    vi.runAllTimers();
    expect([errors, sent.length]).toEqual([[first, 409], 1 + tries]);
  });
});
