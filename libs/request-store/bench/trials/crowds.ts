import {
  type ApplicationRef,
  createEnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { signalStore } from '@ngrx/signals';
import assert from 'node:assert/strict';
import {
  injectList,
  injectView,
  type ListRef,
  withListRequest,
  withRequestEntities,
} from 'request-store';
import { provide, type Todo } from '../subjects/subject';
import { liveHeap } from './heap';
import type { CreateTrial } from './trial';

const todo = (id: number): Todo => ({ id, title: `Todo number ${id}`, done: false, revision: 0 });

/** A store whose query `{ shelf }` has `rows` rows that no other has. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a store's type is inferred
function shelves(rows: number, app: ApplicationRef) {
  const Store = signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({
      request: async ({ shelf }: { shelf: number }) =>
        Array.from({ length: rows }, (_, index) => todo(shelf * rows + index)),
    })),
  );
  const [store, injector] = provide(Store, app);
  const where = (shelf: number) => (entity: Todo) => Math.floor(Number(entity.id) / rows) === shelf;
  const open = (shelf: number): ListRef<Todo> =>
    injectList(store, { shelf }, { where: where(shelf) });
  return { store, injector, open };
}

/** One row arrives under views that all hold every row, and each view is read. */
export const arrival: CreateTrial = async ({ rows, lists = 1 }, app) => {
  const { store, injector } = shelves(rows, app);
  await store.load({ shelf: 0 });
  const views = runInInjectionContext(injector, () =>
    Array.from({ length: lists }, () => injectView(store, { where: ({ done }) => !done })),
  );
  const expectRows = (count: number): void =>
    views.forEach((view) => assert.equal(view.count(), count));
  expectRows(rows);
  return {
    async sample() {
      const start = performance.now();
      store.receive([todo(rows)]);
      expectRows(rows + 1);
      const milliseconds = performance.now() - start;
      store.evict([rows]);
      expectRows(rows);
      return { milliseconds };
    },
  };
};

/** Lists open on a new store, and are answered and read. Then they close. */
export const opening: CreateTrial = ({ rows, lists = 1 }, app) => ({
  async sample() {
    const { injector, open } = shelves(rows, app);
    const page = createEnvironmentInjector([], injector);
    const start = performance.now();
    const opened = runInInjectionContext(page, () =>
      Array.from({ length: lists }, (_, shelf) => open(shelf)),
    );
    await app.whenStable();
    for (const list of opened) assert.equal(list.rows().length, rows);
    const end = performance.now();
    page.destroy();
    const closing = performance.now() - end;
    injector.destroy();
    return { milliseconds: end - start, closing };
  },
});

/** A socket brings rows that the only open list, of 20 rows, does not want. */
export const unlisted: CreateTrial = async ({ rows }, app) => {
  const { store, injector, open } = shelves(20, app);
  const list = runInInjectionContext(injector, () => open(0));
  await app.whenStable();
  let lastId = 20;
  const heapAfter = (count: number): Promise<number> => {
    while (count--) store.receive([todo(++lastId)]);
    return liveHeap();
  };
  return {
    sample: async () => ({ before: await heapAfter(rows / 10), after: await heapAfter(rows) }),
    verify: () => assert.equal(list.rows().length, 20),
  };
};
