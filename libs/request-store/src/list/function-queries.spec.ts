import { Component, type OnInit, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it } from 'vitest';
import { injectList } from '../index';
import { inComponent, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('a list whose effect has not run yet', () => {
  it('fetches on reload() in ngOnInit, when its query is a function', () => {
    const { api, store } = setup();
    @Component({ template: '' })
    class Page implements OnInit {
      readonly list = injectList(store, () => 'all');
      ngOnInit() {
        void this.list.reload();
      }
    }
    TestBed.createComponent(Page).detectChanges();
    expect(api.list.open()).toHaveLength(1);
  });

  it('takes a reload before a required input is set', () => {
    const { api, store } = setup({ rows: null });
    const id = signal('');
    inComponent(() => {
      const list = injectList(store, () => id() || expect.unreachable('It is not set yet.'));
      void list.reload();
      id.set('a');
      return list;
    });
    expect(api.list.calls.map(({ input }) => input)).toEqual(['a']);
  });

  it('goes to the page that is asked for in the same tick as a new query', () => {
    const { api, store } = setup({ rows: null });
    const search = signal('a');
    const list = inComponent(() => injectList(store, search));
    api.list.answer({ items: [todo(1)], total: 50 });
    search.set('b');
    void list.loadPage(3);
    TestBed.tick();
    expect([api.list.calls.at(-1)?.input, list.page()]).toEqual(['b', 3]);
  });
});
