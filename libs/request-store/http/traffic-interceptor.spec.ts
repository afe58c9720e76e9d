import {
  HttpClient,
  HttpContext,
  HttpContextToken,
  type HttpErrorResponse,
  type HttpInterceptorFn,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import {
  HttpTestingController,
  provideHttpClientTesting,
  type TestRequest,
} from '@angular/common/http/testing';
import {
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  InjectionToken,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  TRAFFIC_BYPASS,
  TRAFFIC_PRIORITY,
  trafficInterceptor,
  type TrafficRule,
} from 'request-store/http';
import { createGate, createScheduler, QueueError } from 'request-store/rx';
import { catchError, type Observable, switchMap, tap } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';

let http: HttpClient;
let server: HttpTestingController;
let calls: TestRequest[];

const providers = (...interceptors: HttpInterceptorFn[]) => [
  provideHttpClient(withInterceptors(interceptors)),
  provideHttpClientTesting(),
];

function setUp(rules: TrafficRule[], ...before: HttpInterceptorFn[]) {
  TestBed.configureTestingModule({ providers: providers(...before, trafficInterceptor(rules)) });
  http = TestBed.inject(HttpClient);
  server = TestBed.inject(HttpTestingController);
  calls = [];
}

function watch(source: Observable<unknown>) {
  const seen: { value?: unknown; error?: HttpErrorResponse; cancel?: () => void } = {};
  const subscription = source.subscribe({
    next: (value) => (seen.value = value),
    error: (error) => (seen.error = error),
  });
  seen.cancel = () => subscription.unsubscribe();
  return seen;
}

const get = (url: string, options: object = {}) => watch(http.get(url, options));
const token = <T>(key: HttpContextToken<T>, value: T) => ({
  context: new HttpContext().set(key, value),
});
const sent = () => (calls.push(...server.match(() => true)), calls);
const urls = () => sent().map(({ request }) => request.urlWithParams);
const fail = (index: number, status: number, headers = {}) =>
  sent()[index].flush({ reason: 'no' }, { status, statusText: 'Failed', headers });

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('trafficInterceptor matching', () => {
  it.each<[TrafficRule['match'], string, boolean]>([
    ['/api/a', '/api/a', true],
    ['/api/a', '/api/a/1', true],
    ['/api/a/', '/api/a?q=1', true],
    ['/api/a', 'api/a#top', true],
    ['/api/a', 'https://example.com/api/a/1', true],
    ['/api/é', '/api/%C3%A9', true],
    ['/', '/any', true],
    ['/api/a', '/api/ab', false],
    ['/api/a', '/b?next=/api/a', false],
    ['/api', '//api/a', false],
    ['/api', 'http://[', false],
    ['https://example.com/api', 'https://example.com/api/a', true],
    ['https://example.com', 'https://example.com.test/api', false],
    [/api/g, '/api', true],
    [/\/api/y, '/api', true],
    [({ method }) => method === 'GET', '/a', true],
    [({ method }) => method === 'PUT', '/a', false],
  ])('with %s limits %s: %s', (match, url, isLimited) => {
    setUp([{ match, concurrency: 1 }]);
    [1, 2, 3].forEach(() => get(url));
    expect(sent()).toHaveLength(isLimited ? 1 : 3);
  });

  it('uses the first rule that matches', () => {
    setUp([
      { match: '/a/b', concurrency: 2 },
      { match: '/a', concurrency: 1 },
    ]);
    ['/a/1', '/a/2', '/a/b/1', '/a/b/2', '/a/b/3'].forEach((url) => get(url));
    expect(urls()).toEqual(['/a/1', '/a/b/1', '/a/b/2']);
  });
});

describe('trafficInterceptor limits', () => {
  it('frees a slot on answer, error and unsubscribe, and never sends a withdrawn request', async () => {
    setUp([{ match: '/', concurrency: 1 }]);
    const [a, b, c, d] = ['/a', '/b', '/c', '/d', '/e'].map((url) => get(url));
    d.cancel?.();
    sent()[0].flush('A');
    expect(urls()).toEqual(['/a', '/b']);
    fail(1, 500);
    expect(urls()).toEqual(['/a', '/b', '/c']);
    c.cancel?.();
    await vi.advanceTimersByTimeAsync(0);
    expect(urls()).toEqual(['/a', '/b', '/c', '/e']);
    expect([a.value, b.error?.status, calls[2].cancelled]).toEqual(['A', 500, true]);
  });

  it('refuses at once with a 429 that says when to try again', () => {
    setUp([{ match: '/', rate: { limit: 1, per: 10_000 }, overflow: 'reject' }]);
    get('/a');
    vi.advanceTimersByTime(2500);
    const { error } = get('/b');
    expect([error?.status, error?.headers.get('Retry-After')]).toEqual([429, '8']);
    expect(error?.error).toBeInstanceOf(QueueError);
    vi.advanceTimersByTime(8000);
    get('/c');
    expect(urls()).toEqual(['/a', '/c']);
  });

  it('has room for a request made in reply to an answer or an error', () => {
    setUp([{ match: '/', concurrency: 1, overflow: 'reject' }]);
    watch(
      http.get('/a').pipe(
        switchMap(() => http.get('/b')),
        catchError(() => http.get('/c')),
      ),
    );
    sent()[0].flush('A');
    fail(1, 500);
    expect(urls()).toEqual(['/a', '/b', '/c']);
  });

  it('sends a higher priority first', () => {
    setUp([{ match: '/', concurrency: 1 }]);
    get('/a');
    get('/b');
    get('/c', token(TRAFFIC_PRIORITY, 1));
    sent()[0].flush('A');
    expect(urls()).toEqual(['/a', '/c']);
  });

  it('lets a token refresh bypass the full queue that waits for it', () => {
    setUp([{ match: '/', concurrency: 1, maxQueue: 1 }]);
    get('/a');
    const held = get('/b');
    expect(get('/refresh').error?.status).toBe(429);
    const refresh = get('/refresh', token(TRAFFIC_BYPASS, true));
    sent()[1].flush('token');
    calls[0].flush('A');
    sent()[2].flush('B');
    expect([refresh.value, held.value]).toEqual(['token', 'B']);
  });

  it('finishes requests held at a gate with the refreshed token', () => {
    const gate = createGate();
    let key = 'old';
    setUp([{ match: '/', concurrency: 1 }], (request, next) =>
      request.context.get(TRAFFIC_BYPASS)
        ? next(request)
        : gate.run(() => next(request.clone({ setHeaders: { key } }))),
    );
    const refresh$ = http.post<string>('/refresh', null, token(TRAFFIC_BYPASS, true));
    watch(gate.closeDuring(() => refresh$.pipe(tap((fresh) => (key = fresh)))));
    const held = [get('/a'), get('/b')];
    expect(urls()).toEqual(['/refresh']);
    ['new', 'A', 'B'].forEach((body, index) => sent()[index].flush(body));
    expect(calls.map(({ request }) => request.headers.get('key'))).toEqual([null, 'new', 'new']);
    expect(held.map(({ value }) => value)).toEqual(['A', 'B']);
  });

  it.each([
    ['5', 5000],
    ['Thu, 01 Jan 2026 00:00:07 GMT', 7000],
    ['9'.repeat(400), 60_000],
  ])('holds the whole rule, and no other, for Retry-After %#', (value, wait) => {
    vi.setSystemTime('2026-01-01T00:00:00Z');
    setUp([{ match: '/a', concurrency: 1 }, { match: '/b' }]);
    get('/a/1');
    get('/a/2');
    fail(0, 429, { 'Retry-After': value });
    get('/b');
    vi.advanceTimersByTime(wait - 1);
    expect(urls()).toEqual(['/a/1', '/b']);
    vi.advanceTimersByTime(1);
    expect(urls()).toEqual(['/a/1', '/b', '/a/2']);
  });

  it.each(['soon', '-1', '1.5'])('ignores Retry-After: %s', (value) => {
    setUp([{ match: '/' }]);
    get('/a');
    fail(0, 503, { 'Retry-After': value });
    get('/b');
    expect(urls()).toEqual(['/a', '/b']);
  });

  it('keeps separate counts for each injector', () => {
    const interceptor = trafficInterceptor([{ match: '/', concurrency: 1 }]);
    const counts = [1, 2].map(() => {
      const injector = createEnvironmentInjector(
        providers(interceptor),
        TestBed.inject(EnvironmentInjector),
      );
      [1, 2].forEach(() => injector.get(HttpClient).get('/a').subscribe());
      return injector.get(HttpTestingController).match('/a').length;
    });
    expect(counts).toEqual([1, 1]);
  });

  it("asks for the app's scheduler on each request, and reports its clearing", () => {
    const current = signal(createScheduler({ concurrency: 1 }));
    const LIMIT = new InjectionToken('limit', { factory: () => current });
    setUp([{ match: '/', scheduler: () => inject(LIMIT)() }]);
    get('/a');
    const waiting = get('/b');
    expect(current().state()).toMatchObject({ running: 1, waiting: 1 });
    current().clear();
    expect(waiting.error).toBeInstanceOf(QueueError);
    current.set(createScheduler({ concurrency: 2 }));
    ['/c', '/d', '/e'].forEach((url) => get(url));
    expect(urls()).toEqual(['/a', '/c', '/d']);
  });
});

describe('trafficInterceptor sharing', () => {
  beforeEach(() => setUp([{ match: '/a', share: true }, { match: '/b' }]));

  it('shares equal GETs only where the rule says so', () => {
    get('/a?q=1', { headers: { One: '1', Two: '2' } });
    get('/a', { params: { q: 1 }, headers: { two: '2', one: '1' } });
    [1, 2].forEach(() => (get('/b'), watch(http.post('/a', null))));
    expect(urls()).toEqual(['/a?q=1', '/b', '/a', '/b', '/a']);
  });

  it.each([
    { params: { q: 1 } },
    { headers: { Authorization: 'other' } },
    { responseType: 'text' },
    { withCredentials: true },
    { credentials: 'omit' },
    { cache: 'reload' },
    token(new HttpContextToken(() => 'user'), 'admin'),
    token(TRAFFIC_BYPASS, true),
  ])('does not share with a GET that has %j', (options) => {
    get('/a');
    get('/a', options);
    expect(sent()).toHaveLength(2);
  });

  it('gives each caller a body of its own', () => {
    http.get<{ tags: string[] }>('/a').subscribe(({ tags }) => tags.push('changed'));
    const second = get('/a');
    sent()[0].flush({ tags: [] });
    expect(second.value).toEqual({ tags: [] });
  });

  it('gives each caller the error, and keeps nothing', () => {
    const [first, second] = [get('/a'), get('/a')];
    fail(0, 500);
    expect(second.error).toMatchObject({ status: 500, error: { reason: 'no' } });
    expect(first.error?.error).not.toBe(second.error?.error);
    get('/a');
    expect(sent()).toHaveLength(2);
  });

  it('aborts only when the last caller leaves', () => {
    const [first, second] = [get('/a'), get('/a')];
    first.cancel?.();
    expect(sent()[0].cancelled).toBe(false);
    second.cancel?.();
    expect(calls[0].cancelled).toBe(true);
  });

  it('sends a GET that is made in reply to its equal', () => {
    const again = watch(http.get('/a').pipe(switchMap(() => http.get('/a'))));
    sent()[0].flush('first');
    sent()[1].flush('second');
    expect(again.value).toBe('second');
  });

  it.each(['/a', '/b', '/unmatched'])('never joins a GET from before a write to %s', (url) => {
    const early = get('/a');
    const late = watch(http.put(url, {}).pipe(switchMap(() => http.get('/a'))));
    sent()[1].flush({});
    calls[0].flush('old');
    const joiner = get('/a');
    sent()[2].flush('new');
    expect([early.value, late.value, joiner.value]).toEqual(['old', 'new', 'new']);
  });

  it.each(['failed', 'aborted'])('never joins a GET from before a write that %s', (end) => {
    const write = watch(http.delete('/b'));
    get('/a');
    if (end === 'failed') fail(0, 504);
    else write.cancel?.();
    get('/a');
    expect(urls()).toEqual(['/b', '/a', '/a']);
  });
});

describe('trafficInterceptor with bad input', () => {
  it.each<[object, RegExp]>([
    [{ concurrency: 0 }, /rule 2: "concurrency" must be a whole number of 1 or more/],
    [{ concurrency: NaN }, /but got NaN/],
    [{ gap: -1 }, /"gap" must be/],
    [{ rate: { limit: 0, per: 1 } }, /"limit" must be/],
    [{ overflow: 'dropOldest' }, /Set "maxQueue"/],
    [{ limit: 1 }, /no option "limit"/],
    [{ match: undefined }, /"match" must be a prefix/],
    [{ match: 'api' }, /"match" must be a prefix/],
    [{ match: '/api?q=1' }, /no \? or #/],
    [{ scheduler: createScheduler() }, /function that returns a scheduler/],
    [{ scheduler: createScheduler, gap: 1 }, /Pass it to createScheduler/],
  ])('refuses wrong rule %# at creation', (rule, message) => {
    expect(() => trafficInterceptor([{ match: '/' }, { match: '/', ...rule }])).toThrow(message);
  });

  it('refuses rules that are not an array', () => {
    expect(() => trafficInterceptor({ match: '/' } as never)).toThrow(/must be an array/);
  });

  it('fails a request with a wrong scheduler or priority, unsent', () => {
    setUp([{ match: '/a', scheduler: () => undefined as never }, { match: '/b' }]);
    expect(get('/a').error?.message).toMatch(/result of createScheduler/);
    expect(get('/b', token(TRAFFIC_PRIORITY, NaN)).error?.message).toMatch(/finite number/);
    expect(sent()).toEqual([]);
  });
});
