import { computed } from '@angular/core';
import { describe, expect, it, vi } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

/** Returns a function that tells which readers have run again since it was last called. */
function watch(readers: Record<string, () => unknown>) {
  const woken: string[] = [];
  const signals = Object.entries(readers).map(([name, read]) =>
    computed(() => [read(), woken.push(name)]),
  );
  const check = () => (signals.forEach((read) => read()), woken.splice(0));
  check();
  return check;
}

describe('cost follows the change', () => {
  it("wakes one row's readers alone", () => {
    const { api, edit, store } = setup();
    const [first, second] = store.rows();
    const woken = watch({
      first: () => [first.entity(), first.status()],
      second: () => [second.entity(), second.status()],
      byId: () => [store.entity(3), store.status(3), store.status(3, 'update')],
      absent: () => store.entity(99),
      list: () => [store.rows(), store.ids(), store.total(), store.failures(), store.listStatus()],
    });
    void edit(1, { title: 'a' });
    expect(woken()).toEqual(['first']);
    api.update.answer(todo(1, { title: 'a' }));
    expect(woken()).toEqual(['first']);
  });

  it('wakes nobody for a reload that brings the same values', () => {
    const { api, store } = setup();
    const woken = watch({
      rows: store.rows,
      entities: store.entities,
      status: () => store.status(1),
    });
    void store.reload();
    api.list.answer([todo(1), todo(2), todo(3)]);
    expect(woken()).toEqual([]);
  });

  it('follows an id that is not there yet, leaves, and comes back', () => {
    const { store } = setup();
    const title = computed(() => store.entity(9)?.title);
    const isLoading = computed(() => store.status(9).isLoading);
    expect([title(), isLoading()]).toEqual([undefined, false]);
    store.receive([todo(9)]);
    expect([title(), isLoading()]).toEqual(['t9', false]);
    store.evict([9]);
    expect([title(), isLoading()]).toEqual([undefined, false]);
    store.receive([todo(9, { title: 'back' })]);
    void store.refresh({ id: 9 });
    expect([title(), isLoading()]).toEqual(['back', true]);
  });

  it('leaves no timer once rows are idle, and serves them again later', () => {
    const { api, edit, store } = setup({ update: { timeout: 5000 } });
    void edit(1, { title: 'a' });
    void edit(2, { title: 'b' });
    api.update.answer(null);
    api.update.fail(REFUSED);
    // Lets Angular's own change detection timer run.
    vi.advanceTimersByTime(20);
    expect(vi.getTimerCount()).toBe(0);
    void edit(1, { title: 'c' });
    expect(store.status(1).phase).toBe('running');
  });

  it('forgets a deleted row once no earlier read is left', () => {
    const { api, store } = setup();
    void store.reload();
    void store.delete({ id: 1 });
    api.delete.answer(null);
    expect(store.status(1).operation).toBe('delete');
    api.list.answer([todo(1)]);
    expect(store.status(1).operation).toBeUndefined();
  });
});
