import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withProps } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { describe, expect, it } from 'vitest';
import { provide } from '../src/todo-store.fixture';
import { serve } from './fake-http.fixture';
import { ConflictError, mergeConflicts, restApi } from './index';
import type { RestApiOptions } from './rest-api.types';

interface Note {
  id: number;
  title: string;
  body: string;
  place: { city: string; zip: string };
  version: number;
}

function open(options: RestApiOptions<void, Note>, tagOf = (version: number) => `"${version}"`) {
  let row: Note | undefined = {
    id: 1,
    title: 'a',
    body: 'x',
    place: { city: 'Rome', zip: '1' },
    version: 1,
  };
  const change = (fields: Partial<Note>) => {
    const old = row as Note;
    row = { ...old, ...fields, place: { ...old.place, ...fields.place }, version: old.version + 1 };
  };
  const sent = serve((_, { method, body, headers }) => {
    if (!row) return { status: 404 };
    if (method !== 'GET' && headers.get('If-Match') !== `"${row.version}"`) return { status: 412 };
    if (method === 'DELETE') return ((row = undefined), { status: 204 });
    if (method !== 'GET')
      change({ ...(body as Note), title: ((body as Note).title ?? row.title).trim() });
    return { body: row, headers: { ETag: tagOf(row.version) } };
  });
  const Store = signalStore(
    withRequestEntities<Note>(),
    withProps(() => ({ api: restApi<Note, void>('/notes', options) })),
    withEntityRequests(({ api }, define, http = inject(HttpClient)) => ({
      update: define.update({ request: api.update, strategy: 'concat' }),
      patch: define.update({ request: api.update, deep: true }),
      delete: define.delete({ request: api.delete }),
      own: define.update({
        request: mergeConflicts({
          read: ({ id }) => http.get(`/notes/${id}`),
          write: ({ id, changes }, { current }) =>
            http.patch<Note>(`/notes/${id}`, changes, {
              headers: { 'If-Match': `"${current?.version}"` },
            }),
        }),
      }),
    })),
  );
  const { store } = provide(Store);
  store.receive([row]);
  const edit = (changes: Partial<Note>) => store.update({ id: 1, changes });
  return {
    store,
    change,
    edit,
    row: () => row as Note,
    methods: () => sent.map(({ method }) => method),
  };
}

const version = ({ version }: Note) => version;

describe.each([
  ['the ETag', { ifMatch: true }],
  ['a version field', { ifMatch: version }],
  ['a version field and PUT', { ifMatch: version, updateMethod: 'PUT' }],
] as const)('ifMatch from %s', (_, options) => {
  it('keeps both edits of different fields', async () => {
    const { change, edit, row, store } = open(options);
    change({ body: 'theirs' });
    expect((await edit({ title: 'mine' })).kind).toBe('succeeded');
    expect([row(), store.entity(1)]).toMatchObject(
      Array(2).fill({ title: 'mine', body: 'theirs' }),
    );
  });

  it.each([
    ['retry', 'mine'],
    ['dismiss', 'theirs'],
  ] as const)('fails an edit of the same field, and %s keeps %s', async (choice, title) => {
    const { change, edit, row, store } = open(options);
    change({ title: 'theirs' });
    await edit({ title: 'mine', body: 'y' });
    const { error } = store.status(1);
    expect(error instanceof ConflictError && error.fields).toEqual({
      title: { base: 'a', mine: 'mine', theirs: 'theirs' },
    });
    await store[choice](1);
    expect([row().title, store.entity(1)?.title, store.failures()]).toEqual([title, title, []]);
  });

  it('asks again if they changed it once more before the retry', async () => {
    const { change, edit, store } = open(options);
    change({ title: 'theirs' });
    await edit({ title: 'mine' });
    change({ title: 'newer' });
    expect(await store.retry(1)).toMatchObject({
      error: { fields: { title: { base: 'theirs', theirs: 'newer' } } },
    });
  });

  it('does not take a change that arrived after the edit for seen', async () => {
    const { change, edit, row, store } = open(options);
    store.pause();
    const outcome = edit({ title: 'mine' });
    change({ title: 'theirs' });
    store.receive([row()]);
    store.resume();
    expect([(await outcome).kind, row().title]).toEqual(['failed', 'theirs']);
  });

  it("finds no conflict with the user's own earlier edits, though the server has altered them", async () => {
    const { edit, row, store } = open(options);
    store.pause();
    const outcomes = [edit({ title: ' b ' }), edit({ title: 'c' }), store.delete({ id: 1 })];
    store.resume();
    expect([(await Promise.all(outcomes)).map(({ kind }) => kind), row()]).toEqual([
      Array(3).fill('succeeded'),
      undefined,
    ]);
  });

  it('does not delete a row that somebody has changed, until it is retried', async () => {
    const { change, row, store } = open(options);
    change({ body: 'theirs' });
    expect(await store.delete({ id: 1 })).toMatchObject({
      error: { fields: { body: { theirs: 'theirs' } } },
    });
    await store.retry(1);
    expect(row()).toBeUndefined();
  });

  it('compares a deep update leaf by leaf', async () => {
    const { change, row, store } = open(options);
    change({ place: { zip: '2' } as never });
    await store.patch({ id: 1, changes: { place: { city: 'Oslo' } } });
    expect(row().place).toEqual({ city: 'Oslo', zip: '2' });
    change({ place: { zip: '3' } as never });
    const outcome = await store.patch({ id: 1, changes: { place: { zip: '4' } } });
    expect(outcome).toMatchObject({
      error: { fields: { 'place.zip': { base: '2', mine: '4', theirs: '3' } } },
    });
  });
});

describe('ifMatch', () => {
  it('reads a row once for its ETag, and then takes it from each answer', async () => {
    const { edit, methods } = open({ ifMatch: true });
    for (const title of ['b', 'c']) await edit({ title });
    expect(methods()).toEqual(['GET', 'PATCH', 'PATCH']);
  });

  it.each([
    [(n: number) => `W/"${n}"`, /weak/],
    [() => '', /Access-Control-Expose-Headers/],
  ])('sends no write without a usable ETag (%#)', async (tagOf, message) => {
    const { edit, methods, store } = open({ ifMatch: true }, tagOf);
    await edit({ title: 'b' });
    expect([String(store.status(1).error), methods()]).toEqual([
      expect.stringMatching(message),
      ['GET'],
    ]);
  });

  it("merges in a request of the user's own", async () => {
    const { change, methods, row, store } = open({});
    change({ body: 'theirs' });
    await store.own({ id: 1, changes: { title: 'mine' } });
    expect([row(), methods()]).toMatchObject([
      { title: 'mine', body: 'theirs' },
      ['PATCH', 'GET', 'PATCH'],
    ]);
  });
});
