import { HttpResponse } from '@angular/common/http';
import { describe, expect, it, vi } from 'vitest';
import { setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('a create that is answered 202', () => {
  it('finds its entity in a list of summaries', () => {
    const { api, store } = setup({ rows: [todo(1)] });
    void store.create({ title: 'new', note: 'a detail' });
    api.create.answer(new HttpResponse({ status: 202 }));
    vi.advanceTimersByTime(500);
    api.list.answer([todo(1), todo(2, { title: 'new' })]);
    expect(store.ids()).toEqual([1, 2]);
  });

  it('gives way after its time, also to a page that is read again after a delete', () => {
    const { api, store } = setup({ rows: null });
    const page = { items: [todo(1), todo(2)], next: 2 };
    void store.load('all');
    api.list.answer(page);
    void store.create({ title: 'new' });
    api.create.answer(new HttpResponse({ status: 202 }));
    vi.advanceTimersByTime(30_000);
    void store.delete({ id: 2 });
    api.delete.answer(null);
    while (api.list.open().length) api.list.answer({ items: [todo(1), todo(3)], next: 2 });
    expect(store.ids()).toEqual([1, 3]);
  });
});
