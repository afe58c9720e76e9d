import { createBatcher } from 'request-store/rx';
import { describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { setup, type Todo, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

function batched() {
  const many = manualRequest<Todo['id'][], Todo[]>();
  const batch = createBatcher({ request: many });
  return { many, request: ({ id }: Todo) => batch(id) };
}

describe('reads through a batcher', () => {
  it('loads the details of a list in one request, and fails only the missing row', async () => {
    const { many, request } = batched();
    const { store } = setup({ details: { request, afterLoad: { concurrency: 100 } } });
    await vi.runAllTimersAsync();
    expect(many.calls.map(({ input }) => input)).toEqual([[1, 2, 3]]);
    many.answer([todo(3, { note: 'c' }), todo(1, { note: 'a' })]);
    expect(store.entities().map(({ note }) => note)).toEqual(['a', undefined, 'c']);
    expect([1, 2, 3].map((id) => store.status(id, 'details').hasError)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('removes no row for a missing id, nor for a 404 of the whole batch', async () => {
    const { many, request } = batched();
    const { store } = setup({ refresh: { request } });
    for (const settle of [() => many.answer([]), () => many.fail({ status: 404 })]) {
      const outcome = store.refresh({ id: 1 });
      vi.runAllTimers();
      settle();
      expect((await outcome).kind).toBe('failed');
      expect(store.ids()).toEqual([1, 2, 3]);
    }
  });
});
