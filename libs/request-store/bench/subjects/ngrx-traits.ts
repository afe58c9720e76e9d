import { computed } from '@angular/core';
import { entityCallConfig, withEntitiesCalls } from '@ngrx-traits/signals';
import { patchState, signalStore, type } from '@ngrx/signals';
import { setAllEntities, withEntities } from '@ngrx/signals/entities';
import { from } from 'rxjs';
import { type CreateSubject, type Edit, provide, type Todo } from './subject';

/** `withEntitiesCalls` has no optimistic mode, so it writes the entity once where the rest do twice. */
export const ngrxTraits: CreateSubject = (api, app) => {
  const Store = signalStore(
    { protectedState: false },
    withEntities<Todo>(),
    withEntitiesCalls({
      entity: type<Todo>(),
      calls: () => ({
        save: entityCallConfig({
          call: (edit: Edit) => from(api.save(edit)),
          paramsSelectId: ({ id }) => id as string,
        }),
      }),
    }),
  );
  const [store, injector] = provide(Store, app);
  return {
    isOptimistic: false,
    load: async () => patchState(store, setAllEntities(await api.list())),
    count: () => store.ids().length,
    entities: store.entities,
    open: (id) => ({
      entity: computed(() => store.entityMap()[id]),
      isPending: computed(() => store.isSaveLoading(id)),
      edit: (changes) => void store.save({ id, changes }),
    }),
    destroy: () => injector.destroy(),
  };
};
