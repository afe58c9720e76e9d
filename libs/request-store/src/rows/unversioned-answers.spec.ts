import { HttpResponse } from '@angular/common/http';
import { describe, expect, it, vi } from 'vitest';
import { setup, type Todo, todo, useVirtualTime, useWarnings } from '../todo-store.fixture';

useVirtualTime();
useWarnings();

const versioned = () =>
  setup({
    rows: [todo(1, { version: 1 })],
    entities: { version: ({ version }: Todo) => version },
  });

describe('a higher version from before a write', () => {
  it('does not undo it after an answer that has no version', () => {
    const { api, edit, store } = versioned();
    void store.reload();
    void edit(1, { title: 'b' });
    api.update.answer({ id: 1, title: 'b' });
    api.list.answer([todo(1, { version: 2 })]);
    expect(store.entity(1)?.title).toBe('b');
  });

  it('does not undo an accepted one after a message about other fields', () => {
    const { api, edit, store } = versioned();
    void edit(1, { title: 'b' });
    api.update.answer(new HttpResponse({ status: 202 }));
    store.receive([{ id: 1, done: true }], { partial: true });
    vi.advanceTimersByTime(500);
    api.refresh.answer(todo(1, { done: true, version: 2 }));
    expect(store.entity(1)?.title).toBe('b');
  });
});
