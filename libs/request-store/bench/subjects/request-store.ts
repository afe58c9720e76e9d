import type { ApplicationRef } from '@angular/core';
import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { type Api, type CreateSubject, type Edit, provide, type Todo } from './subject';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a store's type is inferred
export function provideTodoStore(api: Api, app: ApplicationRef) {
  const Store = signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({ request: () => api.list() })),
    withEntityRequests((_, define) => ({
      update: define.update({ request: (edit) => api.save(edit as Edit) }),
      delete: define.delete({ request: () => Promise.resolve() }),
    })),
  );
  return provide(Store, app);
}

export const requestStore: CreateSubject = (api, app) => {
  const [store, injector] = provideTodoStore(api, app);
  return {
    isOptimistic: true,
    load: () => store.load(),
    count: () => store.rows().length,
    entities: () => store.rows().map((row) => row.entity()),
    open(id, index) {
      const row = store.rows()[index];
      return {
        entity: () => row.entity(),
        isPending: () => row.status().isLoading,
        edit: (changes) => void store.update({ id, changes }),
      };
    },
    destroy: () => injector.destroy(),
  };
};
