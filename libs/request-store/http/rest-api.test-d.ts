import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { restApi } from 'request-store/http';
import type { Observable } from 'rxjs';
import { describe, expectTypeOf, it } from 'vitest';

interface Todo {
  id: number;
  title: string;
}

interface TodoQuery {
  search: string;
}

describe('restApi types', () => {
  it('takes the id and the fields from the entity', () => {
    const api = restApi<Todo>('/todos');
    expectTypeOf(api.read({ id: 1 })).toEqualTypeOf<Observable<Todo>>();
    // @ts-expect-error: the id is a number
    api.read({ id: '1' });
    // @ts-expect-error: no such field
    api.update({ id: 1, changes: { name: 'Milk' } });
    // @ts-expect-error: a draft has no id
    api.create({ id: 1, title: 'Milk' });
    // @ts-expect-error: the default query is flat
    api.list({ sort: { by: 'title' } });
  });

  it('takes any id for an entity without an id field', () => {
    const api = restApi<{ sku: string }>('/parts');
    expectTypeOf(api.delete).parameter(0).toEqualTypeOf<{ id: string | number }>();
  });

  it("passes its query type on to the store's load", () => {
    const Store = signalStore(
      withRequestEntities<Todo>(),
      withListRequest(() => ({ request: restApi<Todo, TodoQuery>('/todos').list })),
    );
    new Store().load({ search: 'milk' });
    // @ts-expect-error: no such field
    new Store().load({ find: 'milk' });
  });

  it('fits a store that selects its own id', () => {
    interface Part {
      sku: string;
      name: string;
    }
    const Store = signalStore(
      withRequestEntities({ selectId: (part: Part) => part.sku }),
      withEntityRequests((_, define, api = restApi<Part>('/parts')) => ({
        update: define.update({ request: api.update }),
      })),
    );
    expectTypeOf(new Store().entities()[0]).toEqualTypeOf<Part>();
  });

  it('fits a store that is generic over its entity', () => {
    function crudStore<E extends { id: string | number }>(url: string) {
      return signalStore(
        withRequestEntities<E>(),
        withListRequest(() => ({ request: restApi<E>(url).list })),
        withEntityRequests((_, define, api = restApi<E>(url)) => ({
          create: define.create({ request: api.create }),
          update: define.update({ request: api.update }),
          delete: define.delete({ request: api.delete }),
          refresh: define.read({ request: api.read }),
        })),
      );
    }
    const store = new (crudStore<Todo>('/todos'))();
    expectTypeOf(store.entities()[0]).toEqualTypeOf<Todo>();
    // @ts-expect-error: no such field
    store.update({ id: 1, changes: { name: 'Milk' } });
  });
});
