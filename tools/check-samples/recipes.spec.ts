// @vitest-environment jsdom
import '../../libs/request-store/test-setup';
import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import type { Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import type { store as todoStore } from './context';
import { writeSamples } from './write-samples';

mkdirSync('tmp', { recursive: true });
const folder = mkdtempSync(resolve('tmp/recipes-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

/** Runs a file as the manual prints it. */
function sample(page: string, file: string) {
  writeSamples(page, readFileSync(`docs/${page}.md`, 'utf8'), join(folder, page));
  return import(/* @vite-ignore */ join(folder, page, 'src/app', file));
}
const { authInterceptor } = await sample('recipes/token-refresh', 'auth.ts');
const live = await sample('recipes/socket-updates', 'todo-store.ts');
const translated = await sample('recipes/languages', 'product-store.ts');
const versioned = await import('./own-conflicts.fixture');
// These samples are tests themselves.
await sample('testing', 'rollback.spec.ts');
await sample('testing', 'bad-network.spec.ts');

function serve(...features: Parameters<typeof provideHttpClient>) {
  TestBed.configureTestingModule({
    providers: [provideHttpClient(...features), provideHttpClientTesting()],
  });
  return TestBed.inject(HttpTestingController);
}
const create = (Store: Type<typeof todoStore>) => TestBed.inject(Store);
const status = (status: number) => ({ status, statusText: 'Refused' });

describe('the token refresh recipe', () => {
  function setup() {
    const server = serve(withInterceptors([authInterceptor]));
    const results: unknown[] = [];
    const get = (url: string) =>
      TestBed.inject(HttpClient)
        .get(url)
        .subscribe({ next: (body) => results.push(body), error: (e) => results.push(e.status) });
    const refuse = (url: string) => server.expectOne(url).flush(null, status(401));
    return { server, results, get, refuse };
  }

  it('refreshes once, and sends refused, held and late requests with the new token', () => {
    const { server, results, get, refuse } = setup();
    ['/api/a', '/api/b', '/api/late'].forEach(get);
    ['/api/a', '/api/b'].forEach(refuse);
    get('/api/held');
    server.expectNone('/api/held');
    server.expectOne('/auth/refresh').flush({ token: 'new' });
    refuse('/api/late');

    const sent = server.match(() => true);
    sent.forEach((call) => call.flush(call.request.headers.get('Authorization')));
    expect(results).toEqual(Array(4).fill('Bearer new'));
  });

  it('gives up after a second 401, and after a failed refresh', () => {
    const { server, results, get, refuse } = setup();
    get('/api/a');
    refuse('/api/a');
    server.expectOne('/auth/refresh').flush({ token: 'new' });
    refuse('/api/a');
    get('/api/b');
    refuse('/api/b');
    server.expectOne('/auth/refresh').flush(null, status(403));
    expect(results).toEqual([401, 403]);
    server.verify();
  });

  it('sends no token to another origin', () => {
    const { server, get } = setup();
    get('https://example.com/api/a');
    expect(server.expectOne(() => true).request.headers.has('Authorization')).toBe(false);
  });
});

describe('the socket recipe', () => {
  function setup() {
    vi.useFakeTimers();
    const sockets: Record<string, (event?: object) => void>[] = [];
    vi.stubGlobal('WebSocket', function () {
      sockets.push({ close: vi.fn() });
      return sockets.at(-1);
    });
    const server = serve();
    const store = create(live.TodoStore);
    server.expectOne('/api/todos').flush([{ id: 1, title: 'a', version: 2 }]);
    const push = (message: object) => sockets[0]['onmessage']({ data: JSON.stringify(message) });
    return { server, store, sockets, push };
  }

  it('takes newer values, keeps a pending edit on top, and drops deleted rows', () => {
    const { store, push } = setup();
    void store.update({ id: 1, changes: { done: true } });
    push({ type: 'saved', todo: { id: 1, title: 'newer', version: 3 } });
    push({ type: 'saved', todo: { id: 1, title: 'older', version: 1 } });
    push({ type: 'saved', todo: { id: 2, title: 'b', version: 1 } });
    expect(store.entities()).toMatchObject([{ title: 'newer', done: true }, { title: 'b' }]);
    push({ type: 'deleted', id: 2 });
    expect(store.ids()).toEqual([1]);
  });

  it.each([true, false])('reconnects and catches up (clean close: %s)', (wasClean) => {
    const { server, store, sockets } = setup();
    sockets[0]['onclose']({ wasClean });
    vi.advanceTimersByTime(2000);
    sockets[1]['onopen']({});
    server.expectOne('/api/todos').flush([{ id: 5, title: 'missed', version: 1 }]);
    expect(store.ids()).toEqual([5]);
  });
});

describe('the languages recipe', () => {
  type Store = typeof todoStore & { setLanguage(language: string): Promise<unknown> };

  it('shows English again after French, in the open list and in a remembered one', () => {
    const server = serve();
    const store = TestBed.inject<Store>(translated.ProductStore);
    const answer = (category: string, language: string) =>
      server
        .expectOne(`/api/products?category=${category}&language=${language}`)
        .flush([{ id: category, name: language }]);
    const visit = (category: string, language: string) => {
      void store.load(category as never);
      answer(category, language);
      expect(store.entities()).toEqual([{ id: category, name: language }]);
    };
    visit('bath', 'en');
    void store.setLanguage('fr');
    answer('bath', 'fr');
    visit('garden', 'fr');
    void store.setLanguage('en');
    answer('garden', 'en');
    expect(store.entities()).toEqual([{ id: 'garden', name: 'en' }]);
    visit('bath', 'en');
  });
});

describe('a store that handles conflicts by itself', () => {
  function conflict() {
    const server = serve();
    const store = TestBed.inject(versioned.TodoStore);
    store.receive([{ id: 1, title: 'old', version: 1 } as never]);
    void store.update({ id: 1, changes: { title: 'mine' } });
    const save = server.expectOne({ method: 'PATCH' });
    expect(save.request.headers.get('If-Match')).toBe('"1"');
    save.flush(null, status(412));
    server.expectOne({ method: 'GET' }).flush({ id: 1, title: 'theirs', version: 2 });
    return { server, store };
  }

  it('keeps my edit, and retries it against their version', () => {
    const { server, store } = conflict();
    expect(store.entity(1)?.title).toBe('mine');
    void store.retry(1);
    const { request } = server.expectOne({ method: 'PATCH' });
    expect([request.headers.get('If-Match'), request.body]).toEqual(['"2"', { title: 'mine' }]);
  });

  it('shows their value when I dismiss mine', () => {
    const { store } = conflict();
    store.dismiss(1);
    expect(store.entity(1)?.title).toBe('theirs');
  });
});
