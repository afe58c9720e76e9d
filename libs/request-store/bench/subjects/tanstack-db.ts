import { signal, type WritableSignal } from '@angular/core';
import { type Collection, createCollection, type SyncConfig } from '@tanstack/db';
import type { Api, CreateSubject, Edit, Id, Todo } from './subject';

type Channel = Parameters<SyncConfig<Todo, Id>['sync']>[0];
type Shown = (Todo & { readonly $hasPendingWrites?: boolean }) | undefined;

/** A collection with its own sync, whose handler writes the answer back before it resolves. */
export function todoCollection(api: Api): Collection<Todo, Id> {
  let channel: Channel;
  return createCollection<Todo, Id>({
    getKey: ({ id }) => id,
    sync: {
      rowUpdateMode: 'full',
      sync(opened) {
        channel = opened;
        api.list().then((list) => {
          channel.begin();
          for (const value of list) channel.write({ type: 'insert', value });
          void channel.commit();
          channel.markReady();
        }, channel.markError);
      },
    },
    async onUpdate({ transaction }) {
      const [{ key, changes }] = transaction.mutations;
      const value = await api.save({ id: key, changes: changes as Edit['changes'] });
      channel.begin();
      channel.write({ type: 'update', value });
      void channel.commit();
    },
  });
}

/** One change subscription feeds the open rows, which spares it a refetch and a live query's upkeep. */
export const tanstackDb: CreateSubject = (api) => {
  const todos = todoCollection(api);
  const open = new Map<Id, WritableSignal<Shown>>();
  let subscription: { unsubscribe(): void } | undefined;
  return {
    isOptimistic: true,
    load: () => todos.preload(),
    count: () => todos.size,
    entities: () => todos.toArray,
    open(id) {
      subscription ??= todos.subscribeChanges(
        (changes) => changes.forEach(({ key, value }) => open.get(key)?.set(value)),
        { includeInitialState: false },
      );
      const row = signal<Shown>(todos.get(id));
      open.set(id, row);
      return {
        entity: row,
        isPending: () => row()?.$hasPendingWrites === true,
        edit: (changes) => void todos.update(id, (draft) => void (draft.title = changes.title)),
        close: () => open.delete(id),
      };
    },
    destroy() {
      subscription?.unsubscribe();
      void todos.cleanup();
    },
  };
};
