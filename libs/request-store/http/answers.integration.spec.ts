import {
  HttpBackend,
  HttpClient,
  HttpErrorResponse,
  HttpEventType,
  HttpHeaders,
  type HttpInterceptorFn,
  type HttpRequest,
  HttpResponse,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore, withHooks, withProps } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import {
  djangoRest,
  feathers,
  jsonApi,
  laravel,
  odata,
  postgrest,
  restApi,
  springData,
} from 'request-store/http';
import { catchError, defer, EMPTY, map, startWith, timer } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { variants } from './dialects/servers.fixture';
import type { Reply } from './fake-http.fixture';

type Fields = Record<string, unknown>;
type Todo = Fields & { id: number | string };
/** Gives the answer to a request. `usual` does what a plain REST server would. */
type Habit = (usual: () => Reply, request: HttpRequest<Fields>, query: URLSearchParams) => Reply;
type Route = 'list' | 'read' | 'create' | 'update' | 'delete';

interface Setup {
  readonly rows?: Fields[];
  /** The name of the id on the server. */
  readonly key?: string;
  readonly server?: Partial<Record<Route, Habit>>;
  readonly interceptor?: HttpInterceptorFn;
  readonly api?: object;
  readonly entities?: object;
  readonly create?: object;
  readonly update?: object | ((http: HttpClient) => object);
  readonly delete?: object;
  readonly savesOnDestroy?: true;
}

const ROW = { id: 1, title: 'a', body: 'text' };
const EDITED = { ...ROW, title: 'b' };
const PUT = { updateMethod: 'PUT' };

const wire = <T>(value: T): T => JSON.parse(JSON.stringify(value ?? null));
const pass = (ms = 100) => vi.advanceTimersByTimeAsync(ms);
const saves =
  (reply: Reply): Habit =>
  (usual) => (usual(), reply);
const savesLater =
  (reply: Reply, ms = 300): Habit =>
  (usual) => (setTimeout(usual, ms), reply);
const summaries: Habit = (usual) => ({
  body: (usual().body as Fields[]).map(({ id, title }) => ({ id, title })),
});
const located = (body?: unknown) => saves({ status: 201, body, headers: { Location: '/todos/7' } });

function backend(rows: Fields[], { key = 'id', server }: Setup, sent: string[]): HttpBackend {
  let nextId = 7;
  const answer = (request: HttpRequest<Fields>): Reply => {
    const { method } = request;
    const { pathname, searchParams } = new URL(request.urlWithParams, 'http://app.test');
    const [, id] = /todos[/(](\w+)/.exec(pathname) ?? /id=eq\.(\w+)/.exec(request.url) ?? [];
    const usual = (): Reply => {
      const body = wire(request.body);
      const at = rows.findIndex((row) => String(row[key]) === id);
      if (method === 'POST')
        return { status: 201, body: rows[rows.push({ [key]: nextId++, by: 'me', ...body }) - 1] };
      if (!id) return { body: rows };
      if (at < 0) return { status: 404 };
      if (method === 'DELETE') return (rows.splice(at, 1), { status: 204 });
      if (method !== 'GET') rows[at] = { ...(method === 'PATCH' && rows[at]), ...body };
      return { body: rows[at] };
    };
    const routes: Record<string, Route> = { GET: id ? 'read' : 'list', POST: 'create' };
    const habit = server?.[routes[method] ?? (method === 'DELETE' ? 'delete' : 'update')];
    sent.push(`${method} ${pathname}`);
    return wire(habit ? habit(usual, request, searchParams) : usual());
  };
  return {
    handle: (request) =>
      defer(() => {
        const { status = 200, body = null, headers } = answer(request);
        const init = { status, headers: new HttpHeaders(headers), url: request.url };
        return timer(10).pipe(
          map(() => {
            if (status >= 300) throw new HttpErrorResponse({ ...init, error: body });
            return new HttpResponse({ ...init, body });
          }),
          startWith({ type: HttpEventType.Sent as const }),
        );
      }),
  };
}

/** A store that has loaded its list. `sent` holds the requests since. */
async function open(setup: Setup = {}) {
  const { rows = [{ ...ROW }], interceptor, update } = setup;
  const sent: string[] = [];
  const Store = signalStore(
    withRequestEntities<Todo>(setup.entities),
    withProps(() => ({ api: restApi<Todo>('/todos', setup.api) })),
    withListRequest(({ api }) => ({ request: api.list })),
    withEntityRequests(({ api }, define) => ({
      read: define.read({ request: api.read }),
      create: define.create({ request: api.create, ...setup.create }),
      update: define.update({
        request: api.update,
        ...(typeof update === 'function' ? (update(inject(HttpClient)) as object) : update),
      }),
      delete: define.delete({ request: api.delete, ...setup.delete }),
    })),
    withHooks({
      onDestroy: (store) =>
        void (setup.savesOnDestroy && store.update({ id: 1, changes: { title: 'b' } })),
    }),
  );
  TestBed.configureTestingModule({
    providers: [
      Store,
      provideHttpClient(withInterceptors(interceptor ? [interceptor] : [])),
      { provide: HttpBackend, useValue: backend(rows, setup, sent) },
    ],
  });
  const store = TestBed.inject(Store);
  await done(store.load());
  sent.length = 0;
  const edit = (changes: Fields = { title: 'b' }, id: Todo['id'] = 1) =>
    store.update({ id, changes });
  return { store, rows, sent, edit };
}

async function done<T>(outcome: Promise<T>): Promise<T> {
  await pass();
  return outcome;
}

/** The values that `read` gives over a time, without repeats. */
async function watch(read: () => unknown, ms: number): Promise<unknown[]> {
  const seen = new Set([read()]);
  for (let time = 0; time < ms; time += 10) seen.add((await pass(10), read()));
  return [...seen];
}

const failure = (text: RegExp) => ({
  kind: 'failed',
  error: { message: expect.stringMatching(text) },
});

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(console, 'warn').mockReturnValue();
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('an edit', () => {
  it.each([[{ id: 1, title: 'b' }], [1], [true], ['OK'], [{ affected: 1 }], [{ data: EDITED }]])(
    'answered %j is saved, keeps the other fields, and is read again',
    async (body) => {
      const { store, edit, sent } = await open({ server: { update: saves({ body }) } });
      void edit();
      expect(await watch(() => JSON.stringify(store.entities()), 100)).toEqual([
        JSON.stringify([EDITED]),
      ]);
      expect([store.failures(), sent]).toEqual([[], ['PATCH /todos/1', 'GET /todos/1']]);
    },
  );

  it.each([
    [{}, { id: 1, title: 'b', body: 'text' }, { ...EDITED }],
    [{ partial: true }, { id: 1, title: 'B' }, { ...ROW, title: 'B' }],
    [{ partial: true }, { title: 'B' }, { ...ROW, title: 'B' }],
    [{ partial: false }, { id: 1, title: 'b' }, { id: 1, title: 'b' }],
  ])('with %j, answered %j, needs no read', async (update, body, expected) => {
    const { store, edit, sent } = await open({ update, server: { update: saves({ body }) } });
    await done(edit());
    expect([store.entities(), sent.length]).toEqual([[expected], 1]);
  });

  it.each([[false], [0], [{ affected: 0 }], ['<html>'], [{ error: 'Locked' }]])(
    'answered %j fails, and keeps its input',
    async (body) => {
      const { store, edit } = await open({ server: { update: () => ({ body }) } });
      await done(edit());
      expect(store.entities()).toEqual([ROW]);
      expect(store.failures()).toMatchObject([{ input: { changes: { title: 'b' } } }]);
    },
  );

  it.each([{ status: false }, { success: 0 }, { isSuccess: false }, { statusCode: '403' }])(
    'fails on the flag in %j',
    async (body) => {
      const { edit } = await open({ server: { update: () => ({ body }) } });
      expect(await done(edit())).toMatchObject({ kind: 'failed' });
    },
  );

  it.each([{ count: 0 }, { status: 'failed' }, { error: 'Disk full' }])(
    'is saved if the answer only repeats its %j',
    async (changes) => {
      const { edit } = await open({ server: { update: saves({ body: changes }) } });
      expect(await done(edit(changes))).toMatchObject({ kind: 'succeeded' });
    },
  );

  it('with partial, does not lay a refusal over a row that has a field of the same name', async () => {
    const { store, edit } = await open({
      rows: [{ ...ROW, message: 'Hello' }],
      update: { partial: true },
      server: { update: () => ({ body: { success: false, message: 'Locked' } }) },
    });
    expect(await done(edit())).toMatchObject({ kind: 'failed' });
    expect(store.entities()).toEqual([{ ...ROW, message: 'Hello' }]);
  });

  it.each([[null], [[]], [{}]])('fails on an envelope with an error and %j', async (data) => {
    const { edit } = await open({
      api: { dialect: laravel },
      server: {
        list: (usual) => ({ body: { data: usual().body } }),
        update: () => ({ body: { success: false, data } }),
      },
    });
    expect(await done(edit())).toMatchObject({ kind: 'failed' });
  });

  it('fails if an interceptor swallows its 401', async () => {
    const { store, edit } = await open({
      server: { update: () => ({ status: 401 }) },
      interceptor: (request, next) => next(request).pipe(catchError(() => EMPTY)),
    });
    expect(await done(edit())).toMatchObject(failure(/EMPTY/));
    expect(store.failures()).toMatchObject([{ input: { changes: { title: 'b' } } }]);
  });

  it("is read again if an interceptor swallows the error of the app's own request", async () => {
    const { store, edit } = await open({
      update: (http) => ({ request: () => http.patch('/todos/1', {}) }),
      server: { update: () => ({ status: 401 }) },
      interceptor: (request, next) => next(request).pipe(catchError(() => EMPTY)),
    });
    expect(await done(edit())).toMatchObject({ kind: 'succeeded' });
    expect(store.entities()).toEqual([ROW]);
  });

  it.each(['events', 'response'] as const)('may observe the %s', async (observe) => {
    const { store, edit } = await open({
      update: (http) => ({
        request: () => http.request('PATCH', '/todos/1', { body: { title: 'B' }, observe }),
      }),
    });
    await done(edit());
    expect(store.entities()).toEqual([{ ...ROW, title: 'B' }]);
  });

  it.each([500, 503, 524])('that is committed and answered %i is read again', async (status) => {
    const { store, edit } = await open({ server: { update: saves({ status }) } });
    await done(edit());
    expect(store.entities()).toEqual([EDITED]);
  });

  it('is sent from onDestroy, with the read that its PUT needs', async () => {
    const { rows } = await open({
      api: { ...PUT, dialect: djangoRest },
      server: { list: summaries },
      savesOnDestroy: true,
    });
    TestBed.resetTestingModule();
    await pass();
    expect(rows).toEqual([EDITED]);
  });
});

describe('202', () => {
  it.each([[{ id: 'job-7', state: 'queued' }], [{ id: 1, state: 'queued' }], [null]])(
    'with %j shows the edit throughout',
    async (body) => {
      const { store, edit } = await open({ server: { update: savesLater({ status: 202, body }) } });
      void edit();
      expect(await watch(() => JSON.stringify(store.entities()), 2000)).toEqual([
        JSON.stringify([EDITED]),
      ]);
      expect([store.failures(), vi.getTimerCount()]).toEqual([[], 0]);
    },
  );

  it.each([[{ job: 7, updated: 0 }], ['<p>Accepted</p>']])(
    'is no refusal with %j',
    async (body) => {
      const { edit } = await open({ server: { update: savesLater({ status: 202, body }) } });
      expect(await done(edit())).toMatchObject({ kind: 'succeeded' });
    },
  );

  it("gives way to the server's value if no read shows the edit", async () => {
    const { store, edit } = await open({ server: { update: () => ({ status: 202 }) } });
    void edit();
    await pass(31_000);
    expect(store.entities()).toEqual([ROW]);
  });

  it('shows a new row once and a deleted one never', async () => {
    const later = savesLater({ status: 202, headers: { Location: '/jobs/3' } });
    const { store } = await open({
      delete: { optimistic: true },
      server: { create: later, delete: later },
    });
    void store.create({ title: 'new' });
    void store.delete({ id: 1 });
    const titles = () => store.entities().map(({ title }) => title);
    expect(await watch(() => titles().join(), 2000)).toEqual(['new']);
    expect(store.ids()).toEqual([7]);
  });
});

describe('a create', () => {
  it.each([
    located(),
    located('Created'),
    saves({ status: 201, body: 7 }),
    saves({ status: 201, body: { id: 7 } }),
  ])('with only its id in answer %# is that row at once', async (create) => {
    const { store } = await open({ server: { create } });
    void store.create({ title: 'new' });
    await pass(10);
    expect(store.entities()[1]).toEqual({ id: 7, title: 'new' });
    await pass();
    expect(store.entities()[1]).toEqual({ id: 7, title: 'new', by: 'me' });
  });

  it.each([
    [odata, '/todos(7)'],
    [postgrest, '/todos?id=eq.7'],
    [springData, '/todos/7'],
    [jsonApi, '/todos/7'],
  ])("reads a dialect's Location (%#)", async (dialect, Location) => {
    const { store } = await open({
      api: { dialect },
      server: { create: saves({ status: 201, headers: { Location } }) },
    });
    void store.create({ title: 'new' });
    await pass(10);
    expect(String(store.ids().at(-1))).toBe('7');
  });

  it('takes a Location with selectId', async () => {
    const { store, edit } = await open({
      key: 'key',
      rows: [{ key: 1 }],
      entities: { selectId: (row: Fields) => row['key'] },
      server: { create: located() },
    });
    void store.create({ title: 'new' });
    await done(edit({ title: 'b' }, store.ids()[1]));
    expect(store.entities()).toEqual([{ key: 1 }, { key: 7, title: 'b', by: 'me' }]);
  });

  it("keeps a draft's own id, whatever the Location ends with", async () => {
    const { store } = await open({
      key: 'sku',
      rows: [],
      entities: { selectId: (row: Fields) => row['sku'] },
      server: { create: located() },
    });
    await done(store.create({ sku: 'abc' }));
    expect(store.ids()).toEqual(['abc']);
  });

  it('is saved if the answer only repeats its draft', async () => {
    const { store } = await open({ server: { create: located({ count: 0 }) } });
    await done(store.create({ count: 0 }));
    expect([store.ids(), store.failures()]).toEqual([[1, 7], []]);
  });

  it('is not sent again after a 503 from a proxy', async () => {
    const { store, sent } = await open({
      create: { retry: 2 },
      server: { create: saves({ status: 503 }) },
    });
    void store.create({ title: 'new' });
    await pass(10_000);
    expect(sent).toEqual(['POST /todos', 'GET /todos']);
  });

  it('shows first with at: start', async () => {
    const { store } = await open({ create: { at: 'start' }, server: { create: located() } });
    await done(store.create({ title: 'new' }));
    expect(store.ids()).toEqual([7, 1]);
  });
});

describe('a delete or a read', () => {
  it('fails if its fetch resolves with 500', async () => {
    const request = async () => new Response(null, { status: 500 });
    const { store } = await open({ delete: { request } });
    expect(await done(store.delete({ id: 1 }))).toMatchObject({ kind: 'failed' });
    expect(store.entities()).toEqual([ROW]);
  });

  it('takes an object with only a type or a total for an answer, not for an event', async () => {
    const body = { type: 1, total: 3 };
    const { store } = await open({ delete: { request: async () => body } });
    expect(await done(store.delete({ id: 1 }))).toEqual({ kind: 'succeeded', value: body });
  });

  it('does not wait for the end of a stream of JSON lines', async () => {
    const headers = { 'Content-Type': 'application/x-ndjson' };
    const request = async () => new Response(new ReadableStream(), { headers });
    const { store } = await open({ delete: { request } });
    void store.delete({ id: 1 });
    await pass();
    expect(store.entities()).toEqual([]);
  });

  it('sends no rounded id', async () => {
    const { store, sent } = await open({ rows: [JSON.parse('{"id":9007199254740993}')] });
    expect(await done(store.delete({ id: store.ids()[0] }))).toMatchObject(failure(/as strings/));
    expect(sent).toEqual([]);
  });

  it('takes 410 as 404', async () => {
    const { store } = await open({ server: { read: () => ({ status: 410 }) } });
    await done(store.read({ id: 1 }));
    expect(store.entities()).toEqual([]);
  });

  it("takes version '10' for newer than '9'", async () => {
    const entities = { version: (row: Fields) => row['v'] };
    const { store, rows } = await open({ rows: [{ id: 1, v: '9' }], entities });
    rows[0] = { id: 1, v: '10' };
    await done(store.read({ id: 1 }));
    expect(store.entities()).toEqual(rows);
  });
});

describe('a PUT', () => {
  it('keeps the details of a row that was read, also after a reload', async () => {
    const { store, rows, edit } = await open({ api: PUT, server: { list: summaries } });
    await done(store.read({ id: 1 }));
    await done(store.reload());
    await done(edit());
    expect([store.entities(), rows]).toEqual([[EDITED], [EDITED]]);
  });

  it('keeps the details of every row of a bulk, with a dialect', async () => {
    const { store, rows } = await open({
      rows: [ROW, { ...ROW, id: 2 }],
      api: { ...PUT, dialect: djangoRest },
      server: { list: summaries, update: saves({ body: { affected: 1 } }) },
    });
    await done(store.update.many([1, 2].map((id) => ({ id, changes: { title: 'b' } }))).result);
    expect(rows).toEqual([EDITED, { ...EDITED, id: 2 }]);
    expect(store.entities()).toEqual(rows);
  });

  it('keeps what the server gave a new row that is known only by its Location', async () => {
    const { store, rows, edit } = await open({ api: PUT, server: { create: located() } });
    void store.create({ title: 'new' });
    await done(edit({ title: 'b' }, store.ids()[1]));
    expect(rows[1]).toEqual({ id: 7, title: 'b', by: 'me' });
  });

  it.each([
    [{}, { update: savesLater({ status: 202 }) }],
    [{ readLag: 500 }, { read: () => ({ body: ROW }) }],
  ])('does not undo an edit that its read cannot show yet (%#)', async (entities, server) => {
    const { rows, edit } = await open({ api: { ...PUT, dialect: djangoRest }, entities, server });
    await done(edit());
    void edit({ body: 'more' });
    await pass(400);
    expect(rows).toEqual([{ ...EDITED, body: 'more' }]);
  });

  it.each([{ ok: 1 }, { title: 'Not allowed' }])('does not take %j for the row', async (body) => {
    const server = { read: () => ({ body }) };
    const { rows, edit } = await open({ api: { ...PUT, dialect: djangoRest }, server });
    expect(await done(edit())).toMatchObject(failure(/not the row/));
    expect(rows).toEqual([ROW]);
  });

  it('reads a row whose id parse has renamed', async () => {
    const { rows, edit } = await open({
      key: '_id',
      rows: [{ _id: 1, title: 'a' }],
      api: { ...PUT, dialect: djangoRest },
      entities: { parse: ({ _id, ...rest }: Fields) => ({ id: _id, ...rest }) },
    });
    await done(edit());
    expect(rows).toEqual([{ _id: 1, title: 'b' }]);
  });
});

describe('deep', () => {
  it.each([
    ['PATCH', { address: { zip: '2' } }],
    ['PUT', { id: 1, address: { city: 'A', zip: '2' } }],
  ])('sends by %s no leaf of an edit that failed', async (updateMethod, expected) => {
    const bodies: unknown[] = [];
    const { store, edit } = await open({
      rows: [{ id: 1, address: { city: 'A', zip: '1' } }],
      api: { updateMethod },
      update: { deep: true },
      server: { update: (_, { body }) => ({ status: bodies.push(body) > 1 ? 204 : 422 }) },
    });
    void edit({ address: { city: 'B' } });
    await done(edit({ address: { zip: '2' } }));
    expect(bodies[1]).toEqual(expected);
    expect(store.entities()).toEqual([{ id: 1, address: { city: 'A', zip: '2' } }]);
  });
});

describe('readLag', () => {
  it('keeps an edit, a create and a delete from a replica that is behind', async () => {
    const old = [ROW, { id: 2, title: 'x' }];
    const until = Date.now() + 400;
    const { store, edit } = await open({
      rows: [...old],
      entities: { readLag: 500 },
      server: { list: (usual) => (Date.now() < until ? { body: old } : usual()) },
    });
    await done(Promise.all([edit(), store.create({ title: 'new' }), store.delete({ id: 2 })]));
    void store.reload();
    const titles = () => store.entities().map(({ title }) => title);
    expect(await watch(() => titles().join(), 1000)).toEqual(['b,new']);
  });
});

describe('parse', () => {
  const DUE = '2030-01-02T00:00:00.000Z';
  class Task {
    declare due: Date;
  }
  const strict = (value: Fields): Task => {
    if (typeof value['due'] !== 'string' || !value['by']) throw new Error('Not a task');
    return Object.assign(new Task(), value, { due: new Date(value['due']) });
  };
  const task = { ...ROW, by: 'me', due: DUE };

  it('checks a part beside the dates of its row, as the server would send them', async () => {
    const { store, edit } = await open({
      rows: [task],
      entities: { parse: strict },
      update: { partial: true },
      server: { update: saves({ body: { id: 1, title: 'B' } }) },
    });
    await done(edit());
    expect(store.entity(1)).toStrictEqual(strict({ ...task, title: 'B' }));
  });

  it.each([[{ affected: 1 }], [null]])(
    'keeps the class and the dates after an edit that is answered %j',
    async (body) => {
      const { store, edit } = await open({
        rows: [task],
        entities: { parse: strict },
        server: { update: saves({ body }) },
      });
      const outcome = edit();
      await pass(10);
      expect(await outcome).toMatchObject({ kind: 'succeeded' });
      expect(store.entity(1)).toStrictEqual(strict({ ...task, title: 'b' }));
    },
  );

  it('takes a create that is answered with only the id', async () => {
    const { store } = await open({
      rows: [],
      entities: { parse: strict },
      server: { create: saves({ status: 201, body: { id: 7 } }) },
    });
    await done(store.create({ due: new Date(DUE) }));
    expect(store.failures()).toEqual([]);
    expect(store.entities()).toStrictEqual([strict({ id: 7, by: 'me', due: DUE })]);
  });

  it('makes no row of an acknowledgement by turning its missing id into text', async () => {
    const { store } = await open({
      entities: { parse: (value: Fields) => ({ ...value, id: String(value['id']) }) },
      server: { create: saves({ body: { success: true } }) },
    });
    await done(store.create({ title: 'new' }));
    expect(store.ids()).toEqual(['1', '7']);
  });

  it('lets a renamed field become false again', async () => {
    const { store, rows, sent } = await open({
      rows: [{ id: 1, is_done: false }],
      entities: { parse: ({ id, is_done }: Fields) => ({ id, done: is_done }) },
    });
    rows[0] = { id: 1, is_done: true };
    await done(store.read({ id: 1 }));
    rows[0] = { id: 1, is_done: false };
    await done(store.reload());
    expect([store.entities(), sent.length]).toEqual([[{ id: 1, done: false }], 2]);
  });

  it('keeps a renamed field that a summary lacks', async () => {
    const { store } = await open({
      entities: { parse: ({ id, body }: Fields) => ({ id, text: body ?? '' }) },
      server: { list: summaries },
    });
    await done(store.read({ id: 1 }));
    await done(store.reload());
    expect(store.entities()).toEqual([{ id: 1, text: 'text' }]);
  });
});

describe('many', () => {
  it('judges each answer alone', async () => {
    const habits = [
      saves({ body: 1 }),
      () => ({ body: 0 }),
      savesLater({ status: 202 }),
      saves({ status: 500 }),
    ];
    const { store, rows } = await open({
      rows: [0, 1, 2, 3].map((id) => ({ ...ROW, id })),
      server: { update: (usual, request, q) => habits[+request.url.slice(-1)](usual, request, q) },
    });
    const bulk = store.update.many(store.ids().map((id) => ({ id, changes: { title: 'b' } })));
    await pass(1000);
    expect((await bulk.result).succeeded.map(({ id }) => id)).toEqual([0, 2]);
    expect(store.entities()).toEqual(rows);
  });
});

describe('a list', () => {
  const list = (reply: Reply) => open({ server: { list: () => reply } });
  const items = [ROW];

  it.each([
    { body: { items, totalCount: 57 } },
    { body: { items, totalItems: 57 } },
    { body: { items, meta: { totalItems: 57 } } },
    { body: { items, meta: { pagination: { total: 57 } } } },
    { body: items, headers: { Total: '57' } },
  ])('gives its total as %j', async (reply) => {
    expect((await list(reply)).store.total()).toBe(57);
  });

  it.each([{ cart: { total: 1999 } }, { facets: { open: { count: 12 } } }])(
    'does not take %j for its total',
    async (rest) => {
      expect((await list({ body: { items, ...rest } })).store.total()).toBe(1);
    },
  );

  it.each([
    ['content', 'springData'],
    ['results', 'djangoRest'],
    ['data', 'laravel'],
    ['value', 'odata'],
  ])('in { %s } names %s', async (field, dialect) => {
    const { store } = await list({ body: { [field]: items } });
    expect(String(store.listStatus().error)).toContain(dialect);
  });

  it("ends at next: ''", async () => {
    expect((await list({ body: { items, next: '' } })).store.hasMore()).toBe(false);
  });

  it.each([{}, { dialect: feathers, pageSize: 1 }])(
    'fails if page 2 is answered with page 1 (%#)',
    async (api) => {
      const body = { items, data: items, total: 2 };
      const { store } = await open({ api, server: { list: () => ({ body }) } });
      expect(await done(store.loadPage(2))).toMatchObject(failure(/dialect/));
    },
  );
});

// The models' opaque cursors are offsets in disguise, which real ones are not.
const paged = Object.entries(variants).filter(([, one]) => !one.isUnpaged && !one.opaque);

describe.each(paged)('paging %s under writes', (_, { dialect, server }) => {
  const start = async (count: number) => {
    const rows = Array.from({ length: count }, (_, index) => ({ id: index + 1 }));
    const list: Habit = (_, request, query) => server(rows)(query, request);
    const { store } = await open({ rows, api: { dialect, pageSize: 3 }, server: { list } });
    return { store, rows, ids: () => store.ids().map(Number) };
  };

  it('scrolls past deletes without skipping a row', async () => {
    const { store, rows, ids } = await start(14);
    for (let turn = 0; store.hasMore() && turn < 14; turn++) {
      void store.delete({ id: store.ids()[1] });
      void store.loadMore();
      await pass(500);
    }
    expect([ids(), store.total()]).toEqual([rows.map(({ id }) => id), rows.length]);
  });

  it('goes back when the last page is emptied', async () => {
    const { store, ids } = await start(5);
    await done(store.loadPage(2));
    store.delete.many(store.ids().map((id) => ({ id })));
    await pass(500);
    expect([store.listPage(), ids()[0], store.listStatus().error]).toEqual([1, 1, undefined]);
  });
});
