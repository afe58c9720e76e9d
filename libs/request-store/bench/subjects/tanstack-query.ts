import { computed, signal } from '@angular/core';
import { MutationObserver, QueryClient, QueryObserver } from '@tanstack/query-core';
import type { CreateSubject, Edit, Id, Todo } from './subject';

/**
 * One list query, and a mutation for each open row that updates the cache optimistically and then
 * from its answer, with no refetch. The observers feed signals, as in the Angular adapter.
 */
export const tanstackQuery: CreateSubject = (api) => {
  const queryKey = ['todos'];
  const client = new QueryClient({ defaultOptions: { mutations: { gcTime: 0 } } });
  const options = { queryKey, queryFn: () => api.list(), staleTime: Infinity };
  const list = signal<readonly Todo[]>([]);
  let unsubscribe: (() => void) | undefined;
  const patch = (id: Id, changes: Partial<Todo>): unknown =>
    client.setQueryData<Todo[]>(queryKey, (todos) =>
      todos?.map((todo) => (todo.id === id ? { ...todo, ...changes } : todo)),
    );
  return {
    isOptimistic: true,
    load: () =>
      new Promise<void>((resolve) => {
        unsubscribe = new QueryObserver(client, options).subscribe(({ data }) => {
          if (!data) return;
          list.set(data);
          resolve();
        });
      }),
    count: () => list().length,
    entities: list,
    open(id, index) {
      const isPending = signal(false);
      const mutation = new MutationObserver(client, {
        mutationFn: (edit: Edit) => api.save(edit),
        async onMutate({ changes }) {
          await client.cancelQueries({ queryKey });
          const previous = client.getQueryData<Todo[]>(queryKey);
          patch(id, changes);
          return { previous };
        },
        onError: (_error, _edit, before) => client.setQueryData(queryKey, before?.previous),
        onSuccess: (saved) => void patch(id, saved),
      });
      return {
        entity: computed(() => list()[index]),
        isPending,
        edit: (changes) => void mutation.mutate({ id, changes }),
        close: mutation.subscribe((result) => isPending.set(result.isPending)),
      };
    },
    destroy() {
      unsubscribe?.();
      client.clear();
    },
  };
};
