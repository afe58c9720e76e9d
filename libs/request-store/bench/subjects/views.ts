import { type ApplicationRef, runInInjectionContext } from '@angular/core';
import { signalStore } from '@ngrx/signals';
import { createLiveQueryCollection, eq } from '@tanstack/db';
import assert from 'node:assert/strict';
import {
  injectList,
  injectView,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from 'request-store';
import type { Setting } from '../trials/trial';
import { provideTodoStore } from './request-store';
import { type Api, type Edit, provide, type Todo } from './subject';
import { todoCollection } from './tanstack-db';

/** Some of a store's rows, kept up to date as they are edited. */
export interface LiveRows {
  /** Resolves when the answer has been applied. */
  edit(edit: Edit): Promise<unknown>;
  /** What a template would read. */
  read(): unknown;
  entities(): readonly Todo[];
}

export const isOpen = ({ done }: Todo): boolean => !done;
export const byTitle = ({ title: a }: Todo, { title: b }: Todo): number =>
  a < b ? -1 : a > b ? 1 : 0;

export async function storeView(api: Api, app: ApplicationRef): Promise<LiveRows> {
  const [store, injector] = provideTodoStore(api, app);
  const { rows } = runInInjectionContext(injector, () =>
    injectView(store, { where: isOpen, compare: byTitle }),
  );
  await store.load();
  return {
    edit: (edit) => store.update(edit),
    read: rows,
    entities: () => rows().map((row) => row.entity()),
  };
}

export async function liveQuery(api: Api): Promise<LiveRows> {
  const todos = todoCollection(api);
  const query = createLiveQueryCollection((builder) =>
    builder
      .from({ todo: todos })
      .where(({ todo }) => eq(todo.done, false))
      .orderBy(({ todo }) => todo.title, { direction: 'asc', stringSort: 'lexical' }),
  );
  // With no subscriber it would be cleaned up.
  query.subscribeChanges(() => undefined);
  await query.preload();
  return {
    edit: ({ id, changes }) =>
      todos.update(id, (draft) => void (draft.title = changes.title)).isPersisted.promise,
    read: () => query.toArray,
    entities: () => query.toArray,
  };
}

/** Deals all the rows out to `count` server lists, each with a `where`, after any creates. */
export async function storeLists(
  api: Api,
  app: ApplicationRef,
  count: number,
  created: Setting['created'],
): Promise<LiveRows> {
  const inList = (index: number) => (todo: Todo) => Number(todo.id) % count === index;
  const Store = signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({
      request: async (index: number) => (await api.list()).filter(inList(index)),
    })),
    withEntityRequests((_, define) => ({
      update: define.update({ request: (edit) => api.save(edit as Edit) }),
      create: define.create({ request: async (draft) => ({ ...draft, id: -1 }) }),
    })),
  );
  const [store, injector] = provide(Store, app);
  for (let made = 0; made < (created === 'none' ? 0 : 100); made++) {
    const draft = { title: 'New', done: false, revision: 0, ...(created === 'own' && { id: -1 }) };
    const outcome = await store.create(draft);
    assert.equal(outcome.kind, 'succeeded');
    store.evict([-1]);
  }
  const lists = runInInjectionContext(injector, () =>
    Array.from({ length: count }, (_, index) => injectList(store, index, { where: inList(index) })),
  );
  await app.whenStable();
  return {
    edit: (edit) => store.update(edit),
    read: () => lists.map((list) => [list.rows(), list.total()]),
    entities: () => lists.flatMap((list) => list.rows().map((row) => row.entity())),
  };
}
