import type { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, signalStoreFeature, withMethods, withProps } from '@ngrx/signals';
import {
  type Outcome,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from 'request-store';
import { type RestApi, restApi } from 'request-store/http';
import { type Observable, of } from 'rxjs';
import { expectTypeOf, it } from 'vitest';

interface Todo {
  id: number;
  title: string;
  due: Date | null;
  tags: string[];
  address: { city: string; zip: string; floor?: number };
  note?: string;
}
declare const http: HttpClient;
declare const todo: Todo;

it('takes nested changes only with deep', () => {
  const store = inject(
    signalStore(
      withRequestEntities<Todo>(),
      withProps(() => ({ api: restApi<Todo>('/todos') })),
      withEntityRequests(({ api }, define) => ({
        flat: define.update({ request: api.update }),
        deep: define.update({ request: api.update, deep: true }),
        wrapped: define.update({
          request: (edit, context) => api.update(edit, context),
          deep: true,
        }),
        own: define.update({
          request: ({ id, changes }) => {
            expectTypeOf(changes.address?.city).toEqualTypeOf<string | undefined>();
            expectTypeOf(changes.note).toEqualTypeOf<string | null | undefined>();
            return http.patch<Todo>(`/todos/${id}`, changes);
          },
          deep: true,
        }),
      })),
    ),
  );
  expectTypeOf(
    store.deep({ id: 1, changes: { address: { zip: '1', floor: null }, note: null, due: null } }),
  ).toEqualTypeOf<Promise<Outcome<Todo | null>>>();
  void store.wrapped({ id: 1, changes: { address: { zip: '1' }, due: new Date(), tags: [] } });
  // @ts-expect-error -- the city would be lost
  void store.flat({ id: 1, changes: { address: { zip: '1' } } });
  // @ts-expect-error -- no such field
  void store.deep({ id: 1, changes: { address: { town: '' } } });
  // @ts-expect-error -- a required field cannot be removed
  void store.deep({ id: 1, changes: { title: null } });
});

it('takes responses, acknowledgements and parts as answers', () => {
  const store = inject(
    signalStore(
      withRequestEntities<Todo>(),
      withListRequest(() => ({ request: () => http.get<Todo[]>('/', { observe: 'response' }) })),
      withEntityRequests((_, define) => ({
        fetched: define.update({ request: ({ id }, { signal }) => fetch(`/${id}`, { signal }) }),
        whole: define.update({ request: () => http.put<Todo>('/', {}, { observe: 'response' }) }),
        events: define.update({ request: () => http.put<Todo>('/', {}, { observe: 'events' }) }),
        counted: define.update({ request: ({ changes }) => http.put<number>('/', changes) }),
        flagged: define.update({ request: () => http.put<boolean>('/', {}) }),
        affected: define.update({ request: () => http.put<{ affected: number }>('/', {}) }),
        part: define.update({ request: () => http.put<Partial<Todo>>('/', {}), partial: true }),
        located: define.create({
          request: (draft) => http.post('/', draft, { observe: 'response' }),
        }),
        numbered: define.create({ request: (draft) => http.post<number>('/', draft), at: 'start' }),
        named: define.create({ request: (draft) => http.post<{ id: number }>('/', draft) }),
        read: define.read({ request: ({ id }) => fetch(`/${id}`) }),
        peek: define.read({ request: () => http.get<Pick<Todo, 'id'>>('/'), partial: true }),
        remove: define.delete({ request: ({ id }) => fetch(`/${id}`) }),
      })),
    ),
  );
  const edit = { id: 1, changes: {} };
  expectTypeOf(store.fetched(edit)).toEqualTypeOf<Promise<Outcome<unknown>>>();
  expectTypeOf(store.events(edit)).toEqualTypeOf<Promise<Outcome<unknown>>>();
  expectTypeOf(store.counted(edit)).toEqualTypeOf<Promise<Outcome<number>>>();
  expectTypeOf(store.flagged(edit)).toEqualTypeOf<Promise<Outcome<boolean>>>();
  expectTypeOf(store.affected(edit)).toEqualTypeOf<Promise<Outcome<{ affected: number }>>>();
  expectTypeOf(store.part(edit)).toEqualTypeOf<Promise<Outcome<Partial<Todo>>>>();
  expectTypeOf(store.read({ id: 1 })).toEqualTypeOf<Promise<Outcome<Todo>>>();
  expectTypeOf<Parameters<typeof store.numbered>[0]>().toEqualTypeOf<Omit<Todo, 'id'>>();

  store.receive([{ id: 1, title: 'b' }], { partial: true });
  store.receive([todo], { partial: false });
  // @ts-expect-error -- parts must be declared
  store.receive([{ id: 1, title: 'b' }]);
});

it('takes a list of summaries if the details are optional', () => {
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({ request: () => http.get<Omit<Todo, 'note'>[]>('/'), partial: true })),
  );
});

it('gives the entity as the value of a save inside a generic feature', () => {
  function withSave<E extends { id: number }>(save: (fields: unknown) => Observable<E>) {
    return signalStoreFeature(
      withRequestEntities<E>(),
      withEntityRequests((_, define) => ({
        create: define.create({ request: (draft) => save(draft) }),
        update: define.update({ request: ({ changes }) => save(changes) }),
        rest: define.update({ request: restApi<E>('/').update }),
        deep: define.update({ request: restApi<E>('/').update, deep: true }),
      })),
      withMethods((store) => ({
        async copy(draft: Omit<E, 'id'>, changes: Partial<E>): Promise<E | undefined> {
          const created = await store.create(draft);
          if (created.kind !== 'succeeded') return undefined;
          const updated = await store.update({ id: created.value.id, changes });
          return updated.kind === 'succeeded' ? updated.value : created.value;
        },
      })),
    );
  }
  expectTypeOf(withSave(() => of(todo))).toBeFunction();
});

it('keeps the value of an entity that looks like an HttpEvent', () => {
  type Shape = { id: number; type: number };
  const store = inject(
    signalStore(
      withRequestEntities<Shape>(),
      withEntityRequests((_, define) => ({
        update: define.update({ request: () => http.put<Shape>('/', {}) }),
        untyped: define.update({ request: () => http.put<void>('/', {}) }),
      })),
    ),
  );
  expectTypeOf(store.update({ id: 1, changes: {} })).toEqualTypeOf<Promise<Outcome<Shape>>>();
  expectTypeOf(store.untyped({ id: 1, changes: {} })).toEqualTypeOf<Promise<Outcome<void>>>();
});

it('lets a stand-in for restApi spread its changes', () => {
  const update: RestApi<Todo>['update'] = ({ changes }) => of({ ...todo, ...changes });
  const api: RestApi<Todo> = restApi<Todo>('/todos');
  expectTypeOf(update).toEqualTypeOf(api.update);
});

it('takes a list of summaries that lack required fields only with partial', () => {
  const request = (_: { q: string }) => http.get<Pick<Todo, 'id' | 'title'>[]>('/');
  const Store = signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({ request, partial: true })),
  );
  expectTypeOf(inject(Store).listQuery()).toEqualTypeOf<{ q: string } | undefined>();
  signalStore(
    withRequestEntities<Todo>(),
    // @ts-expect-error -- parts must be declared
    withListRequest(() => ({ request })),
  );
});
