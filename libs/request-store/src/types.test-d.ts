import { inject, type Signal } from '@angular/core';
import { signalStore, signalStoreFeature, type } from '@ngrx/signals';
import { event } from '@ngrx/signals/events';
import { type Observable, of } from 'rxjs';
import { expectTypeOf, it } from 'vitest';
import {
  type EntityId,
  type Outcome,
  type Row,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from './index';

interface Todo {
  id: number;
  title: string;
  done: boolean;
}
declare const todo: Todo;
const edited = event('edited', type<{ id: number; changes: { title: string } }>());

const Store = signalStore(
  withRequestEntities<Todo>(),
  withListRequest(() => ({
    request: (query: { search: string }, { cursor }) =>
      of({ items: [todo], next: cursor ?? query.search }),
  })),
  withEntityRequests((_, define) => ({
    create: define.create({ request: (draft) => of({ ...draft, id: 1 }) }),
    update: define.update({
      request: ({ id, changes }) => of({ ...todo, id, ...changes }),
      on: edited,
    }),
    delete: define.delete({ request: ({ id }) => Promise.resolve(id) }),
    refresh: define.read({ request: ({ id }, { current }) => of({ ...todo, ...current, id }) }),
    title: define.read({ request: ({ id }) => of(`${id}`), patch: (title) => ({ title }) }),
    finish: define.action({
      request: ({ id }) => of({ receipt: id }),
      optimistic: () => ({ done: true }),
    }),
    rate: define.action({ request: (input: { id: number; stars: number }) => of(input.stars) }),
  })),
);
const store = inject(Store);

it('infers everything from the entity', () => {
  expectTypeOf(store.rows).toEqualTypeOf<Signal<readonly Row<Todo>[]>>();
  expectTypeOf(store.ids()).toEqualTypeOf<number[]>();
  expectTypeOf(store.entity(1)).toEqualTypeOf<Todo | undefined>();
  expectTypeOf(store.update({ id: 1, changes: {} })).toEqualTypeOf<Promise<Outcome<Todo>>>();
  expectTypeOf(store.finish({ id: 1 })).toEqualTypeOf<Promise<Outcome<{ receipt: number }>>>();
  expectTypeOf(store.title({ id: 1 })).toEqualTypeOf<Promise<Outcome<string>>>();
  expectTypeOf<Parameters<typeof store.create>[0]>().toEqualTypeOf<Omit<Todo, 'id'>>();
  expectTypeOf<Parameters<typeof store.delete>[0]>().toEqualTypeOf<{ id: number }>();
  expectTypeOf(store.delete(of({ id: 1 }))).toHaveProperty('destroy');
  expectTypeOf(store).not.toHaveProperty('_requestStore');
});

it('refuses a wrong field, id type, query or operation name', () => {
  // @ts-expect-error -- no such field
  void store.update({ id: 1, changes: { titel: '' } });
  // @ts-expect-error -- the id is a number
  void store.delete({ id: '1' });
  // @ts-expect-error -- the id is a number
  store.entity('1');
  // @ts-expect-error -- `stars` is missing
  void store.rate({ id: 1 });
  // @ts-expect-error -- `done` is missing
  void store.create({ title: '' });
  // @ts-expect-error -- no such operation
  void store.archive({ id: 1 });
  // @ts-expect-error -- no such operation
  store.status(1, 'archive');
  expectTypeOf(store.status(1, 'finish').isLoading).toBeBoolean();
  // @ts-expect-error -- the query is an object
  void store.load('text');
});

it('refuses a wrong definition', () => {
  signalStore(
    withRequestEntities<Todo>(),
    withEntityRequests((_, define) => ({
      // @ts-expect-error -- the answer is no entity
      update: define.update({ request: () => of({ ok: true }) }),
      // @ts-expect-error -- the event's payload has no changes
      rename: define.update({ request: () => of(todo), on: event('e', type<{ id: number }>()) }),
      // @ts-expect-error -- `done` is a boolean
      finish: define.action({ request: () => of(1), optimistic: () => ({ done: 'yes' }) }),
    })),
  );
  // @ts-expect-error -- withRequestEntities is missing
  signalStore(withEntityRequests(() => ({})));
  // @ts-expect-error -- an entity with no `id` needs selectId
  expectTypeOf(withRequestEntities<{ isbn: string }>()).toBeFunction();
});

it('infers the id from selectId, and needs no query by default', () => {
  const books = inject(
    signalStore(
      withRequestEntities({ selectId: (book: { isbn: string }) => book.isbn }),
      withListRequest(() => ({ request: () => of([{ isbn: '' }]) })),
    ),
  );
  expectTypeOf(books.ids()).toEqualTypeOf<string[]>();
  expectTypeOf(books.load()).toEqualTypeOf<Promise<Outcome<void>>>();
});

it('compiles in a helper that is generic over the entity, and keeps the member types', () => {
  function withCrud<E extends { id: EntityId }>(api: {
    list(): Observable<E[]>;
    add(draft: Omit<E, 'id'>): Observable<E>;
    patch(id: E['id'], changes: Partial<E>): Observable<E>;
  }) {
    return signalStoreFeature(
      withRequestEntities<E>(),
      withListRequest(() => ({ request: () => api.list() })),
      withEntityRequests((_, define) => ({
        create: define.create({ request: (draft) => api.add(draft) }),
        update: define.update({ request: ({ id, changes }) => api.patch(id, changes) }),
      })),
    );
  }
  const todos = inject(signalStore(withCrud<Todo>(null as never)));
  expectTypeOf(todos.entities()).toEqualTypeOf<Todo[]>();
  expectTypeOf(todos.update({ id: 1, changes: { done: true } })).toEqualTypeOf<
    Promise<Outcome<Todo>>
  >();
  // @ts-expect-error -- the id is a number
  void todos.update({ id: '1', changes: {} });
});

it('keeps the type of the query beside annotated skip and debounce functions', () => {
  type Query = { search: string };
  const api = { list: (_query: { search: string }, _context?: { page: number }) => of([todo]) };
  const todos = inject(
    signalStore(
      withRequestEntities<Todo>(),
      withListRequest((_) => ({
        request: api.list,
        skip: (query: Query) => query.search.length < 2,
        debounce: (query: Query, previous?: Query) => (query.search === previous?.search ? 0 : 300),
      })),
    ),
  );
  expectTypeOf(todos.listQuery()).toEqualTypeOf<{ search: string } | undefined>();
});
