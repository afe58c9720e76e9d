import { signal } from '@angular/core';
import { describe, expect, it, vi } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('a change of owner', () => {
  it("starts no afterLoad read of the last owner's rows", async () => {
    const owner = signal('ann');
    const { api, store } = setup({ owner, refresh: { afterLoad: { concurrency: 1 } } });
    api.refresh.answer(todo(1));
    owner.set('bob');
    await vi.advanceTimersByTimeAsync(0);
    expect([api.refresh.calls.map(({ input }) => input), store.ids()]).toEqual([[{ id: 1 }], []]);
  });

  it.each(['settled', 'started'])('in a listener of %s sends no queued write', (type) => {
    const owner = signal('ann');
    const { api, store, edit } = setup({ owner });
    void edit(1, { title: 'a' });
    void store.delete({ id: 1 });
    store.events$.subscribe((event) => event.type === type && owner.set('bob'));
    api.update.fail(REFUSED);
    expect(api.delete.calls).toEqual([]);
  });
});
