import { signalStore, withHooks } from '@ngrx/signals';
import { manualRequest } from 'request-store/testing';
import { describe, expect, it } from 'vitest';
import { withEntityRequests, withRequestEntities } from '../index';
import { provide, type Todo, todo } from '../todo-store.fixture';

describe("a save from the store's onDestroy hook", () => {
  it.each(['at once', 'after a use', 'later'])(
    'is sent if the store is destroyed %s',
    async (when) => {
      const request = manualRequest<unknown, null>();
      const Store = signalStore(
        withRequestEntities<Todo>(),
        withEntityRequests((_, define) => ({
          update: define.update({ request, debounce: 60_000 }),
        })),
        withHooks({ onDestroy: (store) => void store.update({ id: 1, changes: { title: 'b' } }) }),
      );
      const { destroy, store } = provide(Store);
      if (when === 'after a use') store.receive([todo(1)]);
      if (when === 'later') await Promise.resolve();
      destroy();
      await Promise.resolve();
      expect(request.calls).toMatchObject([{ input: { changes: { title: 'b' } }, state: 'open' }]);
      expect(await store.update({ id: 1, changes: {} })).toEqual({ kind: 'cancelled' });
    },
  );
});
