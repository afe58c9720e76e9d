/* eslint-disable @typescript-eslint/no-explicit-any -- these tests pass what the types forbid */
import { signalStore, withState } from '@ngrx/signals';
import { of } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { withEntityRequests, withListRequest, withRequestEntities } from '../index';
import { provide, setup, type Todo, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const request = () => of(null as any);

describe('a payload of the wrong shape', () => {
  it.each([
    ['<!doctype html><title>Sign in', /Expected an array of entities or .*, but got an HTML page/],
    [null, /but got null/],
    [{ data: [] }, /but got an object with keys \[data\]/],
    [[todo(7), { title: 'x' }], /id at index 1 \(set selectId.*keys \[title\]/],
    [{ items: [], total: -1 }, /"total", but got -1/],
  ])('fails the list and keeps the rows: %j', (payload, message) => {
    const { api, store } = setup();
    void store.reload();
    api.list.answer(payload);
    expect((store.listStatus().error as Error).message).toMatch(message);
    expect([store.ids(), store.entity(7)]).toEqual([[1, 2, 3], undefined]);
  });

  it("explains HttpClient's error for a page that came in place of JSON", () => {
    const { api, store } = setup();
    void store.reload();
    api.list.fail({ status: 200, error: { text: '<html>' } });
    expect(String(store.listStatus().error)).toMatch(/Expected JSON, but got an HTML page/);
  });

  it('fails a write, and doubts the row', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    api.update.answer('<html>');
    expect(store.status(1)).toMatchObject({ isStale: true, error: { name: 'PayloadError' } });
  });

  it('fails a read that is answered with another row', () => {
    const { api, store } = setup();
    void store.refresh({ id: 1 });
    api.refresh.answer(todo(2));
    expect(String(store.status(1).error)).toMatch(/id 1, but got id 2/);
  });

  it('makes receive and evict throw, with nothing applied', () => {
    const { store } = setup();
    expect(() => store.receive([todo(9), {} as any])).toThrow(/id at index 1/);
    expect(() => store.receive(todo(9) as any)).toThrow(/an array of entities/);
    expect(() => store.evict([1, null as any])).toThrow(/array of ids, but got null/);
    expect(store.ids()).toEqual([1, 2, 3]);
  });
});

describe('parse', () => {
  const schema = z.object({ id: z.coerce.number(), title: z.string() });

  it.each([
    ['a function', (value: unknown) => schema.parse(value)],
    ['a schema', schema],
    ['an asynchronous schema', schema.refine(async () => true)],
  ])('converts and refuses entities with %s', async (_, parse) => {
    const { api, store } = setup({ entities: { parse }, rows: [todo('1')] });
    await vi.advanceTimersByTimeAsync(0);
    store.receive([todo('2')]);
    await vi.advanceTimersByTimeAsync(0);
    const outcome = store.refresh({ id: 1 });
    api.refresh.answer({ id: 1, title: 5 });
    expect(String(((await outcome) as any).error)).toMatch(/passes parse.*title/s);
    expect(store.ids()).toEqual([1, 2]);
  });
});

describe('a wrong store', () => {
  it.each([
    [
      { update: { strategy: 'newest' } },
      /"update": "strategy" must be one of "latest".*got "newest"/,
    ],
    [{ update: { stratgy: 'concat' } }, /no option "stratgy". Use one of: .*strategy/],
    [{ update: { request: undefined } }, /"request" must be a function/],
    [{ update: { timeout: NaN } }, /"timeout" must be a number of milliseconds above 0.*NaN/],
    [{ update: { on: 'edited' } }, /NgRx event creator/],
    [{ update: { optimistic: false, onError: 'keep' } }, /no change to keep/],
    [{ like: { optimistic: true } }, /"optimistic" must be a function/],
    [{ list: { timeout: -1 } }, /withListRequest: "timeout"/],
    [{ entities: { parse: {} } }, /Standard Schema/],
    [{ entities: { slowAfter: -1 } }, /"slowAfter"/],
  ])('fails at creation for %j', (options, message) => {
    expect(() => setup(options)).toThrow(message);
  });

  it.each([
    ['withListRequest', withListRequest(() => ({ request }))],
    ['withEntityRequests', withEntityRequests(() => ({}))],
  ])('tells %s to add withRequestEntities', (name, feature) => {
    expect(() => provide(signalStore(feature as any))).toThrow(
      new RegExp(`${name} needs.*Add withRequestEntities`),
    );
  });

  it.each(['retry', 'rows', 'filter', 'load'])('refuses an operation named %s', (name) => {
    const Store = signalStore(
      withState({ filter: '' }),
      withRequestEntities<Todo>(),
      withEntityRequests((_, define) => ({ [name]: define.action({ request }) })),
      withListRequest(() => ({ request })),
    );
    expect(() => provide(Store)).toThrow(`already has a member "${name}". Rename`);
  });

  it('refuses an operation that define did not make', () => {
    const Store = signalStore(
      withRequestEntities<Todo>(),
      withEntityRequests(() => ({ save: { request } as any })),
    );
    expect(() => provide(Store)).toThrow(/"save" is not an operation.*define/);
  });
});

describe('inputs', () => {
  it.each([undefined, 1, { changes: {} }, { id: NaN, changes: {} }, { id: 1 }])(
    'fails and logs update(%j)',
    async (input) => {
      const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
      const { api, store } = setup();
      expect(await store.update(input as any)).toMatchObject({
        kind: 'failed',
        error: { message: expect.stringMatching(/^update\(\) needs/) },
      });
      expect([log.mock.calls.length, api.update.calls]).toEqual([1, []]);
      log.mockRestore();
    },
  );

  it('works on frozen objects', async () => {
    const { api, lastId, store } = setup({
      rows: Object.freeze([Object.freeze(todo(1))]) as Todo[],
    });
    const outcomes = [store.create(Object.freeze({ title: 'a' }))];
    for (const id of [1, 1, 1, lastId()])
      outcomes.push(store.update(Object.freeze({ id, changes: Object.freeze({ done: true }) })));
    api.create.answer(Object.freeze(todo(9)));
    while (api.update.open().length) api.update.answer(null);
    expect((await Promise.all(outcomes)).map(({ kind }) => kind)).toEqual(
      Array(5).fill('succeeded'),
    );
  });

  it('sends the changes as they were at dispatch', () => {
    const { api, edit } = setup();
    const form = { title: 'b' };
    void edit(1, { title: 'a' });
    void edit(1, form);
    form.title = 'changed since';
    api.update.answer(null);
    expect(api.update.calls[1].input.changes).toEqual({ title: 'b' });
  });
});
