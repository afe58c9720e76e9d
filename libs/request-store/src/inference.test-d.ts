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
