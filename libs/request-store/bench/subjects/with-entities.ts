import { computed } from '@angular/core';
import { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
import { setAllEntities, setEntity, updateEntity, withEntities } from '@ngrx/signals/entities';
import { type CreateSubject, type Edit, type Id, provide, type Todo } from './subject';

type Statuses = Record<Id, 'pending' | 'failed'>;

/** One `patchState` for each step. The status map holds only rows that are pending or failed. */
export const plainEntities: CreateSubject = (api, app) => {
  const mark =
    (id: Id, status?: Statuses[Id]) =>
    ({ statuses: { [id]: _, ...others } }: { statuses: Statuses }) => ({
      statuses: status ? { ...others, [id]: status } : others,
    });
  const Store = signalStore(
    withEntities<Todo>(),
    withState({ statuses: {} as Statuses }),
    withMethods((store) => ({
      async load(): Promise<void> {
        patchState(store, setAllEntities(await api.list()));
      },
      async save(edit: Edit): Promise<void> {
        const before = store.entityMap()[edit.id];
        patchState(store, updateEntity<Todo>(edit), mark(edit.id, 'pending'));
        try {
          patchState(store, setEntity(await api.save(edit)), mark(edit.id));
        } catch {
          patchState(store, setEntity(before), mark(edit.id, 'failed'));
        }
      },
    })),
  );
  const [store, injector] = provide(Store, app);
  return {
    isOptimistic: true,
    load: store.load,
    count: () => store.ids().length,
    entities: store.entities,
    open: (id) => ({
      entity: computed(() => store.entityMap()[id]),
      isPending: computed(() => store.statuses()[id] === 'pending'),
      edit: (changes) => void store.save({ id, changes }),
    }),
    destroy: () => injector.destroy(),
  };
};
