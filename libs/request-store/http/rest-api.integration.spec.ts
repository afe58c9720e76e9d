import { provideHttpClient, withFetch } from '@angular/common/http';
import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { restApi, type RestParams } from 'request-store/http';
import { describe, expect, it } from 'vitest';
import { serveJson } from './json-server.fixture';
import type { RestApiOptions } from './rest-api.types';

interface Todo {
  id: string | number;
  title: string;
  done: boolean;
}

type Options = RestApiOptions<RestParams | void>;

function todoStore(url: string, options?: Options) {
  return signalStore(
    { providedIn: 'root' },
    withRequestEntities<Todo>(),
    withListRequest(() => ({ request: restApi<Todo>(url, options).list })),
    withEntityRequests((_, define, api = restApi<Todo>(url, options)) => ({
      create: define.create({ request: api.create }),
      update: define.update({ request: api.update }),
      delete: define.delete({ request: api.delete }),
    })),
  );
}

const seed: Todo[] = [
  { id: 1, title: 'Learn C++ & Go', done: false },
  { id: 2, title: 'Buy milk', done: true },
  { id: 3, title: 'Pay rent', done: false },
];

describe.each([
  ['XMLHttpRequest', []],
  ['fetch', [withFetch()]],
])('a store on json-server, through %s', { timeout: 30_000 }, (_, features) => {
  async function open(options?: Options, todos = seed) {
    const url = `${await serveJson({ todos })}/todos`;
    TestBed.configureTestingModule({ providers: [provideHttpClient(...features)] });
    const store = TestBed.inject(todoStore(url, options));
    const load = async (query?: RestParams) => {
      store.load(query);
      await TestBed.inject(ApplicationRef).whenStable();
    };
    await load();
    return { store, load, url, saved: async () => (await fetch(url)).json() };
  }

  it.each(['PATCH', 'PUT'] as const)(
    'lists, creates, deletes and saves by %s',
    async (updateMethod) => {
      const { store, saved } = await open({ updateMethod });
      expect(store.entities()).toEqual(seed);

      const outcomes = await Promise.all([
        store.create({ title: 'Call the bank', done: false }),
        store.update({ id: 1, changes: { done: true } }),
        store.update({ id: 1, changes: { title: 'Learn Rust' } }),
        store.delete({ id: 2 }),
      ]);

      expect(outcomes.map(({ kind }) => kind)).toEqual(Array(4).fill('succeeded'));
      expect(await saved()).toEqual([
        { id: 1, title: 'Learn Rust', done: true },
        seed[2],
        { id: 4, title: 'Call the bank', done: false },
      ]);
      expect(store.entities()).toEqual(await saved());
    },
  );

  it('sends an edit of a row still being created with its real id', async () => {
    const { store, saved } = await open();
    store.create({ title: 'Call the bank', done: false });
    await store.update({ id: store.ids()[3], changes: { done: true } });
    expect((await saved())[3]).toEqual({ id: 4, title: 'Call the bank', done: true });
  });

  it('takes the total of a page from the header', async () => {
    const { store } = await open({ params: (_, { page }) => ({ _page: page, _limit: 2 }) });
    expect([store.ids(), store.total()]).toEqual([[1, 2], 3]);
  });

  it('filters by text with reserved characters, and by an array', async () => {
    const { store, load } = await open();
    await load({ title: 'Learn C++ & Go' });
    expect(store.ids()).toEqual([1]);
    await load({ id: [2, 3] });
    expect(store.ids()).toEqual([2, 3]);
  });

  it('reaches a row whose id has reserved characters', async () => {
    const id = 'a+b/c?d#é 100%';
    const { store, saved } = await open({}, [{ id, title: 'Odd', done: false }]);
    await store.update({ id, changes: { done: true } });
    expect(await saved()).toEqual([{ id, title: 'Odd', done: true }]);
  });

  it('rolls back an edit of a row deleted elsewhere, and counts its delete as a success', async () => {
    const { store, url } = await open();
    await fetch(`${url}/1`, { method: 'DELETE' });

    const edit = await store.update({ id: 1, changes: { done: true } });
    expect(edit).toMatchObject({ kind: 'failed', error: { status: 404 } });
    expect(store.entity(1)).toEqual(seed[0]);

    expect(await store.delete({ id: 1 })).toMatchObject({ kind: 'succeeded' });
    expect(store.ids()).toEqual([2, 3]);
  });
});
