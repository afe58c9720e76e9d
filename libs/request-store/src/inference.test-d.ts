import { computed, inject, signal, type Signal } from '@angular/core';
import {
  type EmptyFeatureResult,
  signalStore,
  type SignalStoreFeature,
  signalStoreFeature,
  type,
  withComputed,
  withFeature,
  withProps,
} from '@ngrx/signals';
import { restApi } from 'request-store/http';
import { type Observable, of } from 'rxjs';
import { expectTypeOf, it } from 'vitest';
import {
  type Failure,
  type ListContext,
  type ListRequestFeature,
  type RequestEntitiesFeature,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from './index';

interface Todo {
  id: number;
  title: string;
}
interface Query {
  search: string;
}
declare class Api {
  list: (query: Query, context?: ListContext) => Observable<Todo[]>;
}
declare const todo: Todo;
type Todos = RequestEntitiesFeature<Todo, number>;

const Store = signalStore(
  withRequestEntities<Todo>(),
  withEntityRequests((_, define) => ({
    create: define.create({ request: () => of(todo) }),
    update: define.update({ request: () => of(todo) }),
  })),
  withComputed((store) => ({
    titles: () => store.failures().flatMap((f) => (f.operation === 'create' ? f.input.title : [])),
    ofLaterFeature: () => store.failures().filter(({ operation }) => operation === '_rate'),
  })),
  withEntityRequests((_, define) => ({
    _rate: define.action({ request: (input: { id: number; stars: number }) => of(input) }),
  })),
);
const store = inject(Store);

it('narrows the input of a failure by its operation, from any feature', () => {
  for (const failure of store.failures()) {
    expectTypeOf(failure.input).toBeUnknown();
    expectTypeOf(failure.id).toBeNumber();
    if (failure.operation === 'update')
      expectTypeOf(failure.input.changes).toEqualTypeOf<Partial<Todo>>();
  }
  for (const { operation, input } of store.failures()) {
    switch (operation) {
      case 'create':
        expectTypeOf(input).toEqualTypeOf<Omit<Todo, 'id'>>();
        break;
      case '_rate':
        expectTypeOf(input.stars).toBeNumber();
        break;
      default:
        expectTypeOf(input).toBeUnknown();
    }
  }
  expectTypeOf(store.titles()).toEqualTypeOf<string[]>();
});

it('narrows in a class that extends the store', () => {
  class Extended extends Store {
    readonly drafts = computed(() =>
      this.failures().flatMap((f) => (f.operation === 'create' ? f.input.title : [])),
    );
  }
  expectTypeOf(inject(Extended).drafts()).toEqualTypeOf<string[]>();
});

it('keeps failures a signal of plain failures', () => {
  const { failures } = store;
  expectTypeOf(failures).toExtend<Signal<readonly Failure<number>[]>>();
  expectTypeOf(failures()).toEqualTypeOf<readonly Failure<number>[]>();
  expectTypeOf(store.failures()).toExtend<readonly Failure<number>[]>();
  expectTypeOf(signal<readonly Failure<number>[]>([])).toExtend<typeof failures>();
  const bare = inject(signalStore(withRequestEntities<Todo>()));
  expectTypeOf(bare.failures()).toEqualTypeOf<readonly Failure<number>[]>();
});

it('infers the query of skip and debounce from request', () => {
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest((_, api = inject(Api)) => ({
      request: (query: Query) => api.list(query),
      skip: (query) => !query.search,
      debounce: (query, previous) => (query.search === previous?.search ? 0 : 300),
    })),
  );
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest((_, api = inject(Api)) => ({
      request: (query: Query, context) => api.list(query, context),
      skip: (query) => !query.search,
    })),
  );
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({ skip: (query) => !query.search, request: inject(Api).list })),
  );
});

it("infers it where request is the list of one of the store's props", () => {
  const store = inject(
    signalStore(
      withRequestEntities<Todo>(),
      withProps(() => ({
        api: restApi<Todo, Query>('/api/todos'),
        people: restApi<{ id: number; name: string }, { team: number }>('/api/people'),
        untyped: JSON.parse('{}'),
        limit: 1,
      })),
      withListRequest(({ api }) => ({
        skip: (query) => (expectTypeOf(query).toEqualTypeOf<Query>(), !query.search),
        request: api.list,
        debounce: (query, previous) => (query.search === previous?.search ? 0 : 300),
      })),
    ),
  );
  expectTypeOf(store.listQuery()).toEqualTypeOf<Query | undefined>();
  signalStore(
    withRequestEntities<Todo>(),
    withProps(() => ({ _api: inject(Api) })),
    withListRequest((store) => ({ request: store._api.list, skip: ({ search }) => !search })),
  );
});

it('infers it from a request with both parameters annotated', () => {
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest((_, api = inject(Api)) => ({
      request: (query: Query, context: ListContext) => api.list(query, context),
      skip: (query) => !query.search,
    })),
  );
});

it("takes the list's query from request alone, whatever the props hold", () => {
  const withApi = () =>
    signalStoreFeature(
      withRequestEntities<Todo>(),
      withProps(() => ({ api: inject(Api) })),
    );
  const all = signalStore(
    withApi(),
    withListRequest(({ api }) => ({ request: () => api.list({ search: '' }), skip: (_) => false })),
  );
  expectTypeOf(inject(all).prefetch).parameter(0).toBeVoid();
  const byText = signalStore(
    withApi(),
    withListRequest(({ api }) => ({
      request: (search: string) => api.list({ search }),
      skip: (search) => search.length < 2,
    })),
  );
  expectTypeOf(inject(byText).listQuery()).toEqualTypeOf<string | undefined>();
});

it('leaves a request that is not annotated without a query', () => {
  const Store = signalStore(
    withRequestEntities<Todo>(),
    withProps(() => ({ api: restApi<Todo>('/api/todos') })),
    withListRequest(({ api }) => ({ request: (query, context) => api.list(query, context) })),
  );
  expectTypeOf(inject(Store).prefetch).parameter(0).toBeVoid();
});

it('keeps a query that is optional or a union whole', () => {
  type Either = Query | { tag: string } | void;
  const Store = signalStore(
    withRequestEntities<Todo>(),
    withProps(() => ({ api: restApi<Todo, Either>('/api/todos') })),
    withListRequest(({ api }) => ({
      request: api.list,
      skip: (query) => (expectTypeOf(query).toEqualTypeOf<Either>(), !query),
    })),
  );
  expectTypeOf(inject(Store).listQuery).toEqualTypeOf<Signal<Either | undefined>>();
});

it('infers it in a generic helper', () => {
  const withSearch = <Own>(source: { list: (query: Own) => Observable<Todo[]> }, empty: Own) =>
    signalStoreFeature(
      withRequestEntities<Todo>(),
      withListRequest((_) => ({ request: source.list, skip: (query: Own) => query === empty })),
    );
  const store = inject(signalStore(withSearch(inject(Api), { search: '' })));
  expectTypeOf(store.listQuery()).toEqualTypeOf<Query | undefined>();
});

it('takes the query from type arguments, or from a declared result', () => {
  const api = inject(Api);
  withListRequest<Todos, Query>(() => ({
    request: (query) => api.list(query),
    skip: (query) => !query.search,
  }));
  type Factory = Parameters<typeof withListRequest<Todos, Query>>[0];
  const options: ReturnType<Factory> = { request: api.list, skip: (query) => !query.search };
  const explicit = <Input extends Todos, Own>(isEmpty: (query: Own) => boolean) =>
    withListRequest<Input, Own>((_) => ({
      request: () => of([]),
      skip: (query) => isEmpty(query),
    }));
  const declared = <Input extends Todos, Own>(
    list: (query: Own) => Observable<never[]>,
    isEmpty: (query: Own) => boolean,
  ): SignalStoreFeature<Input, ListRequestFeature<Own>> =>
    withListRequest((_) => ({ request: (query) => list(query), skip: (query) => isEmpty(query) }));
  const isEmpty = (query: Query) => !query.search;
  for (const list of [
    withListRequest<Todos, Query>(() => options),
    explicit<Todos, Query>(isEmpty),
    declared<Todos, Query>(() => of([]), isEmpty),
  ])
    expectTypeOf(list).toEqualTypeOf<SignalStoreFeature<Todos, ListRequestFeature<Query>>>();
});

it('takes list callbacks with a default or rest parameter', () => {
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest((_, api = inject(Api)) => ({
      request: (query: Query, ...rest) => api.list(query, ...rest),
      skip: (query, least = 2) => query.search.length < least,
    })),
  );
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({
      request: (_: Query, { page }, size = 20) => of([todo].slice(page * size)),
    })),
  );
});

it('finds the rows wherever a feature is made', () => {
  const request = () => of([todo]);
  const entities: SignalStoreFeature<EmptyFeatureResult, Todos> = withRequestEntities<Todo>();
  const list = withListRequest(() => ({ request }));
  const generic = <Input extends Todos>(): SignalStoreFeature<Input, ListRequestFeature<void>> =>
    withListRequest(() => ({ request }));
  signalStore(entities, list);
  signalStore(entities, generic());
  signalStore(
    entities,
    withFeature(() => withListRequest(() => ({ request }))),
  );
  signalStore(
    withProps(() => ({ limit: 1 })),
    withRequestEntities<Todo>(),
  );
  signalStoreFeature(
    type<Todos>(),
    withListRequest(() => ({ request })),
  );
});

it('takes list options from a service or a generic helper', () => {
  class Source {
    request = () => of([todo]);
    url(): string {
      return '/todos';
    }
  }
  signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => new Source()),
  );
  const withList = <Options extends { staleTime?: number }>(options: Options) =>
    signalStoreFeature(
      withRequestEntities<Todo>(),
      withListRequest(() => ({ ...options, request: () => of([todo]) })),
    );
  signalStore(withList({ staleTime: 1 }));
});
