import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { ApplicationRef, makeStateKey, TransferState } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideClientHydration } from '@angular/platform-browser';
import { linkHeader, postgrest, restApi, trafficInterceptor } from 'request-store/http';
import { firstValueFrom } from 'rxjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import type { RestApiOptions } from './rest-api.types';

const rows = [{ id: 1 }];
const open = (options?: RestApiOptions<unknown>, url = '/todos') =>
  TestBed.runInInjectionContext(() => restApi<{ id: number }>(url, options));

function start(...features: Parameters<typeof provideHttpClient>) {
  TestBed.resetTestingModule().configureTestingModule({
    providers: [provideHttpClient(...features), provideHttpClientTesting()],
  });
  return TestBed.inject(HttpTestingController);
}

afterEach(() => void vi.unstubAllGlobals().restoreAllMocks());

describe("Angular's transfer cache", () => {
  /** Runs `render` as on a server, and then starts an app with the state that it left. */
  function hydrate(render: (server: HttpTestingController) => void) {
    const boot = (isServer: boolean) => {
      vi.stubGlobal('ngServerMode', isServer);
      TestBed.resetTestingModule().configureTestingModule({
        providers: [provideHttpClient(), provideHttpClientTesting(), provideClientHydration()],
      });
      TestBed.inject(ApplicationRef);
      return TestBed.inject(HttpTestingController);
    };
    vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    render(boot(true));
    const state = JSON.parse(TestBed.inject(TransferState).toJson());
    const server = boot(false);
    for (const key in state) TestBed.inject(TransferState).set(makeStateKey(key), state[key]);
    vi.mocked(console.warn).mockClear();
    return server;
  }

  it.each([
    [{}, { 'X-Total-Count': '57' }, {}],
    [{ totalHeader: 'Rows' }, { Rows: '57' }, {}],
    [{ dialect: linkHeader }, { Total: '57', Link: '<?page=2>; rel="next"' }, { next: 2 }],
    [{ dialect: postgrest }, { 'Content-Range': '0-0/57' }, { next: 1 }],
  ])('keeps what the headers say of the list (%#)', async (options, headers, rest) => {
    const server = hydrate((server) => {
      open(options).list().subscribe();
      server.expectOne('/todos').flush(rows, { headers });
    });
    const answer = firstValueFrom(open(options).list());
    server.verify();
    expect(await answer).toEqual({ items: rows, total: 57, ...rest });
    expect(console.warn).not.toHaveBeenCalled();
  });

  it('does not answer a read after a write through another restApi', () => {
    const read = (url = '/todos') => {
      open({}, url).list().subscribe();
      open({}, url).read({ id: 1 }).subscribe();
    };
    const server = hydrate((server) => {
      read();
      read('/users');
      for (const request of server.match(() => true)) request.flush(rows);
    });
    read();
    server.verify();
    open({}, '/todos/?team=a').delete({ id: 2 }).subscribe();
    server.expectOne({ method: 'DELETE' }).flush(null);
    read();
    read('/users');
    expect(server.match(() => true).map(({ request }) => request.url)).toEqual([
      '/todos',
      '/todos/1',
    ]);
  });
});

describe('a read after a write', () => {
  it.each([
    ['', 'no-cache'],
    ['http://api.test', null],
  ])('asks XMLHttpRequest to check its cache only on its own origin (%j)', (base, header) => {
    const server = start(withInterceptors([(r, next) => next(r.clone({ url: base + r.url }))]));
    open().list().subscribe();
    expect(server.expectOne(() => true).request.headers.keys()).toEqual([]);
    open().delete({ id: 1 }).subscribe();
    server.expectOne(() => true).flush(null);
    open().list().subscribe();
    const { request } = server.expectOne(() => true);
    expect([request.headers.get('Cache-Control'), request.cache]).toEqual([header, undefined]);
  });

  it('does not share a read from before it', () => {
    const server = start(withInterceptors([trafficInterceptor([{ match: '/', share: true }])]));
    const readTwice = () => [open(), open()].forEach((api) => api.list().subscribe());
    readTwice();
    open().delete({ id: 1 }).subscribe();
    server.expectOne({ method: 'DELETE' }).flush(null);
    readTwice();
    expect(server.match({ method: 'GET' })).toHaveLength(2);
  });
});
