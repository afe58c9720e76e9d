import { signal, type WritableSignal } from '@angular/core';
import type { CreateSubject, Id, Todo } from './subject';

/** The least that shows an edit and its answer: no order, rollback, errors or cancellation. */
export const floor: CreateSubject = (api) => {
  const rows = new Map<Id, WritableSignal<{ entity: Todo; isPending: boolean }>>();
  return {
    isOptimistic: true,
    async load() {
      for (const entity of await api.list())
        rows.set(entity.id, signal({ entity, isPending: false }));
    },
    count: () => rows.size,
    entities: () => Array.from(rows.values(), (row) => row().entity),
    open(id) {
      const shown = rows.get(id);
      return {
        entity: () => shown?.().entity,
        isPending: () => shown?.().isPending === true,
        edit(changes) {
          const row = rows.get(id);
          row?.update(({ entity }) => ({ entity: { ...entity, ...changes }, isPending: true }));
          void api.save({ id, changes }).then((entity) => row?.set({ entity, isPending: false }));
        },
      };
    },
    destroy: () => rows.clear(),
  };
};
