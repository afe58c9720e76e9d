import { signalStore } from '@ngrx/signals';
import { manualRequest } from 'request-store/testing';
import { describe, expect, it, vi } from 'vitest';
import { withEntityRequests, withListRequest, withRequestEntities } from '../index';
import { provide, setup, type Todo, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const entities = { version: ({ version }: Todo) => version };
const rows = [todo(1, { version: 1 }), todo(2, { version: 1 })];
const theirs = (id: number) => todo(id, { version: 3, title: 'theirs' });

/** A read begins, and then a write is answered with nothing. */
function overtake(begin: (store: ReturnType<typeof setup>['store']) => unknown) {
  const context = setup({ entities, rows });
  begin(context.store);
  void context.edit(1, { title: 'mine' });
  context.api.update.answer(null);
  return context;
}

describe('an early read with a higher version, after a write answered 204', () => {
  it('keeps the write on screen until the row has been read again', () => {
    const { api, store } = overtake((store) => store.reload());
    api.list.answer([theirs(1)]);
    store.receive([theirs(1)]);
    expect([store.entity(1)?.title, store.status(1).isStale]).toEqual(['mine', true]);
    api.refresh.answer(theirs(1));
    expect([store.entity(1), store.status(1).isStale]).toEqual([theirs(1), false]);
  });

  it('does the same when it is a read of the row', () => {
    const { api, store } = overtake((store) => store.refresh({ id: 1 }));
    api.refresh.answer(theirs(1));
    expect([store.entity(1)?.title, api.refresh.calls.length]).toEqual(['mine', 2]);
    api.refresh.answer(theirs(1));
    expect([store.entity(1), store.pendingCount()]).toEqual([theirs(1), 0]);
  });

  it('does the same when it is a message that an asynchronous schema still checks', async () => {
    const validate = (value: unknown) => Promise.resolve({ value: value as Todo });
    const parse = { '~standard': { version: 1, vendor: 'test', validate } } as const;
    const { api, edit, store } = setup({ entities: { ...entities, parse }, rows });
    await vi.advanceTimersByTimeAsync(0);
    void edit(1, { title: 'mine' });
    store.receive([theirs(1)]);
    api.update.answer(null);
    await vi.advanceTimersByTimeAsync(0);
    expect([store.entity(1)?.title, store.status(1).isStale]).toEqual(['mine', true]);
    api.refresh.answer(theirs(1));
    await vi.advanceTimersByTimeAsync(0);
    expect([store.entity(1), store.status(1).isStale]).toEqual([theirs(1), false]);
  });

  it("waits for the row's other writes", () => {
    const { api, edit, store } = overtake((store) => store.reload());
    void edit(1, { done: true });
    api.list.answer([theirs(1)]);
    expect(api.refresh.calls).toHaveLength(0);
    api.update.answer(null);
    api.refresh.answer({ ...theirs(1), done: true, version: 4 });
    expect(store.entity(1)).toMatchObject({ title: 'theirs', done: true });
  });

  it.each([
    ['agrees with the write', todo(1, { version: 2, title: 'mine' })],
    ['has the old version after all', rows[0]],
  ])('reads nothing again if it %s', (_, entity) => {
    const { api, store } = overtake((store) => store.reload());
    api.list.answer([entity]);
    expect([store.entity(1)?.title, store.status(1).isStale]).toEqual(['mine', false]);
    expect(api.refresh.calls).toHaveLength(0);
  });

  it.each(['load', 'reload'])(
    'after a %s in a store with no read, reloads the list once',
    (how) => {
      const [list, update] = [manualRequest<string, Todo[]>(), manualRequest<unknown, null>()];
      const { store } = provide(
        signalStore(
          withRequestEntities<Todo>(entities),
          withListRequest(() => ({ request: list })),
          withEntityRequests((_, define) => ({ update: define.update({ request: update }) })),
        ),
      );
      void store.load('all');
      list.answer(rows);
      void (how === 'load' ? store.load('open') : store.reload());
      for (const { id } of rows) {
        void store.update({ id, changes: { title: 'mine' } });
        update.answer(null);
      }
      list.answer([theirs(1), theirs(2)]);
      expect(store.entities().map(({ title }) => title)).toEqual(['mine', 'mine']);
      list.answer([theirs(1), theirs(2)]);
      expect([store.entities(), list.calls.length]).toEqual([[theirs(1), theirs(2)], 3]);
    },
  );
});
