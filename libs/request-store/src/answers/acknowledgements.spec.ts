import { HttpClient, HttpHeaders, HttpResponse, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { EMPTY } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { setup, todo, useWarnings } from '../todo-store.fixture';

const warnings = useWarnings();

const row = { id: 1, title: 'a', note: 'text' };
const created = (location: string, body: unknown = null) =>
  new HttpResponse({ status: 201, body, url: '/todos', headers: new HttpHeaders({ location }) });

describe('an answer that is not the row', () => {
  it.each([
    [1],
    [true],
    ['OK'],
    ['1'],
    [[1]],
    [{ affected: 1 }],
    [{ ok: true }],
    [{ message: 'Updated' }],
    [{ matchedCount: 1, modifiedCount: 0 }],
    [{ success: true, error: null }],
    [{ errors: [] }],
    [{ data: row }],
    [{}],
    [{ id: 'job-7', state: 'queued' }],
    [{ id: 2, title: 'x', note: 'y' }],
  ])('%j saves the edit, and has the row read', async (answer) => {
    const { api, edit, store } = setup({ rows: [row] });
    const outcome = edit(1, { title: 'b' });
    api.update.answer(answer);
    expect(await outcome).toEqual({ kind: 'succeeded', value: answer });
    expect([store.entities(), api.refresh.open().length]).toEqual([[{ ...row, title: 'b' }], 1]);
  });

  it.each([
    [0],
    [false],
    ['0'],
    ['Error: locked'],
    ['<html>'],
    [[]],
    [[0]],
    [{ affected: 0 }],
    [{ rowCount: 0 }],
    [{ error: 'Locked' }],
    [{ errors: [{ message: 'No' }], data: null }],
    [{ success: false }],
    [{ status: 'fail' }],
    [{ statusCode: 403, message: 'No' }],
  ])('%j fails the edit, and keeps its input', (answer) => {
    const { api, edit, store } = setup({ rows: [row] });
    void edit(1, { title: 'b' });
    api.update.answer(answer);
    expect(store.entity(1)).toEqual(row);
    expect(store.failures()).toMatchObject([
      { input: { changes: { title: 'b' } }, error: { name: 'PayloadError', cause: answer } },
    ]);
  });

  it.each([[false], [0], [{ error: 'x' }]])(
    '%j is still a success of an action or a delete',
    async (answer) => {
      const { api, store } = setup();
      const outcomes = [store.like({ id: 1 }), store.delete({ id: 2 })];
      api.like.answer(answer);
      api.delete.answer(answer);
      expect(await Promise.all(outcomes)).toEqual(
        Array(2).fill({ kind: 'succeeded', value: answer }),
      );
    },
  );

  it('warns of a request that ends with no value', async () => {
    await setup({ update: { request: () => EMPTY } }).edit(1, { title: 'b' });
    expect(warnings).toEqual([expect.stringContaining('throwIfEmpty()')]);
  });
});

describe('a create that is not answered with the entity', () => {
  it.each([
    [created('/todos/7'), 7],
    [created('https://api.example.com/todos/7.json?x=1', 'Created'), 7],
    [created('/todos/a%20b/'), 'a b'],
    [created('/todos/9007199254740993'), '9007199254740993'],
    [7, 7],
    ['b7e2', 'b7e2'],
  ])('takes its id from answer %#, at once', (answer, id) => {
    const { api, edit, lastId, store } = setup();
    void store.create({ title: 'new' });
    void edit(lastId(), { done: true });
    api.create.answer(answer);
    expect(store.entities()[3]).toEqual({ id, title: 'new', done: true });
    api.update.answer(null);
    expect([api.update.calls[0].input.id, api.refresh.calls[0].input.id]).toEqual([id, id]);
  });

  it.each([[1], ['Created'], [{ ok: true }], [created('/todos')]])(
    'finds no id in answer %#, and reads the list',
    (answer) => {
      const { api, store } = setup();
      void store.create({ title: 'new' });
      api.create.answer(answer);
      expect([store.entity(1), store.rows().length, store.failures()]).toEqual([todo(1), 4, []]);
      api.list.answer([todo(1), todo(4)]);
      expect(store.ids()).toEqual([1, 4]);
    },
  );
});

describe('a whole response', () => {
  it('fails a fetch by its status, with the body as the error', async () => {
    const request = async () => Response.json({ reason: 'x' }, { status: 500 });
    const { store } = setup({ delete: { request } });
    expect(await store.delete({ id: 1 })).toMatchObject({
      error: { status: 500, error: { reason: 'x' } },
    });
    expect(store.ids()).toEqual([1, 2, 3]);
  });

  it('gives the body of a fetch to the row, and leaves it unread for the caller of an action', async () => {
    const request = async () => Response.json(todo(1, { likes: 9 }));
    const { store } = setup({ like: { request } });
    const { value } = (await store.like({ id: 1 })) as { value: Response };
    expect([store.entity(1), await value.json()]).toEqual(Array(2).fill(todo(1, { likes: 9 })));
  });

  it('reads a list and its total from a fetch', async () => {
    const request = async () => Response.json([todo(5)], { headers: { Total: '40' } });
    const { store } = setup({ list: { request }, rows: null });
    await store.load('all');
    expect([store.ids(), store.total()]).toEqual([[5], 40]);
  });

  it('waits for the last of the events of HttpClient, and shows their progress', () => {
    TestBed.configureTestingModule({
      providers: [provideHttpClient(), provideHttpClientTesting()],
    });
    const request = () => TestBed.inject(HttpClient).patch('/1', {}, { observe: 'events' });
    const { edit, store } = setup({ update: { request } });
    void edit(1, { title: 'b' });
    const call = TestBed.inject(HttpTestingController).expectOne('/1');
    call.event({ type: 1, loaded: 3, total: 9 });
    expect(store.status(1)).toMatchObject({
      phase: 'running',
      progress: { direction: 'upload', loaded: 3 },
    });
    call.flush(todo(1, { title: 'B' }));
    expect([store.entity(1)?.title, store.status(1).phase]).toEqual(['B', 'succeeded']);
  });

  it('takes an entity with a type and a status for an entity', () => {
    const { api, edit, store } = setup();
    const entity = { ...todo(1), type: 0, status: 500 };
    void edit(1, { title: 'b' });
    api.update.answer(entity);
    expect(store.entity(1)).toEqual(entity);
  });
});

describe('an error', () => {
  it.each([
    [{ status: 500 }, true],
    [{ status: 503 }, true],
    [{ status: 524 }, true],
    [{ status: 501 }, false],
    [{ status: 503, headers: new Headers({ 'Retry-After': '5' }) }, false],
  ])('%j leaves the fate unknown: %s', (error, isUnknown) => {
    const { api, edit } = setup();
    void edit(1, { title: 'b' });
    api.update.fail(error);
    expect(api.refresh.calls.length).toBe(Number(isUnknown));
  });

  it('after a create that a proxy turned into 503, sends no second one and reads the list', () => {
    const { api, store } = setup({ create: { retry: 3 } });
    void store.create({ title: 'new' });
    api.create.fail({ status: 503 });
    expect([store.failures().length, api.list.open().length]).toEqual([1, 1]);
  });

  it('takes 410 as 404', () => {
    const { api, store } = setup();
    void store.refresh({ id: 1 });
    void store.delete({ id: 2 });
    api.refresh.fail({ status: 410 });
    api.delete.fail({ status: 410 });
    expect(store.ids()).toEqual([3]);
  });
});

describe('an id that JavaScript has rounded', () => {
  const list = (ids: string[]) => JSON.parse(`[${ids.map((id) => `{"id":${id},"key":"${id}"}`)}]`);

  it('is never sent', async () => {
    const { api, lastId, store } = setup({ rows: list(['9007199254740993']) });
    expect(await store.delete({ id: lastId() })).toMatchObject({
      error: { message: expect.stringMatching(/too large.*as strings.*selectId/) },
    });
    expect([api.delete.calls, store.rows().length]).toEqual([[], 1]);
  });

  it('fails a list in which two ids have become one, unless selectId takes a string', () => {
    const rows = list(['9007199254740992', '9007199254740993']);
    expect(String(setup({ rows }).store.listStatus().error)).toMatch(/too large/);
    const { api, lastId, store } = setup({
      rows,
      entities: { selectId: ({ key }: { key: string }) => key },
    });
    void store.delete({ id: lastId() });
    expect(api.delete.calls[0].input.id).toBe('9007199254740993');
  });
});

describe('version', () => {
  it.each([
    ['9', '10'],
    ['v9', 'v10'],
    ['W/"9"', 'W/"10"'],
    ['9007199254740992', '9007199254740993'],
    ['2030-01-09T10:00:00.25Z', '2030-01-09T10:00:00.50Z'],
    ['0A9', '0AA'],
  ])('takes %s for older than %s', (older, newer) => {
    const entities = { version: ({ note }: { note: string }) => note };
    const { store } = setup({ rows: [todo(1, { note: older })], entities });
    for (const note of [newer, older]) store.receive([todo(1, { note })]);
    expect(store.entity(1)?.note).toBe(newer);
  });
});
