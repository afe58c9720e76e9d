import { computed, effect, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { patchState, signalStore, type, withComputed, withMethods, withState } from '@ngrx/signals';
import { Dispatcher, event } from '@ngrx/signals/events';
import { of, Subject } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { itRendersAndHoldsStability } from './citizen.fixture';
import { withEntityRequests, withRequestEntities } from './index';
import { setup, type Todo, todo, useVirtualTime } from './todo-store.fixture';

describe('without zone.js', itRendersAndHoldsStability);

describe('a good citizen', () => {
  useVirtualTime();

  it('stops reads and timers on destroy, and lets accepted writes finish', async () => {
    const { api, destroy, edit, store } = setup();
    const complete = vi.fn();
    store.events$.subscribe({ complete });
    const outcomes = [
      store.reload(),
      store.refresh({ id: 1 }),
      edit(1, { title: 'a' }),
      edit(1, { title: 'b' }),
    ];
    destroy();
    outcomes.push(edit(2, { title: 'too late' }));
    vi.advanceTimersByTime(20);
    expect([api.list.open(), api.refresh.open(), vi.getTimerCount()]).toEqual([[], [], 0]);
    api.update.answer(null);
    expect(complete).not.toHaveBeenCalled();
    api.update.answer(null);
    expect((await Promise.all(outcomes)).map(({ kind }) => kind)).toEqual([
      'cancelled',
      'cancelled',
      'succeeded',
      'succeeded',
      'cancelled',
    ]);
    expect(complete).toHaveBeenCalledOnce();
  });

  it('tracks no signal while dispatching', () => {
    const token = signal(1);
    const request = vi.fn(() => of(token() && null));
    const { edit, injector, store } = setup({ update: { request } });
    const dispatchAll = () => {
      void edit(1, { title: 'a' });
      void store.reload();
      void store.retry(1);
      store.receive([todo(9)]);
    };
    effect(dispatchAll, { injector });
    TestBed.tick();
    token.set(2);
    store.evict([1, 9]);
    TestBed.tick();
    expect(request).toHaveBeenCalledOnce();
  });

  it('dispatches from NgRx events and from an Observable until destroyed', () => {
    const edited = event('[Test] edited', type<{ id: number; changes: Partial<Todo> }>());
    const { api, destroy, injector, store } = setup({ update: { on: edited } });
    const inputs$ = new Subject<{ id: number }>();
    store.delete(inputs$, { injector });
    const dispatch = (id: number) => {
      TestBed.inject(Dispatcher).dispatch(edited({ id, changes: { done: true } }));
      inputs$.next({ id: id + 1 });
    };
    dispatch(1);
    destroy();
    dispatch(5);
    expect([api.update.calls.length, api.delete.calls.length, inputs$.observed]).toEqual([
      1,
      1,
      false,
    ]);
  });

  it('composes with other features in a root store, with a custom id', async () => {
    const Store = signalStore(
      { providedIn: 'root' },
      withState({ suffix: '!' }),
      withRequestEntities({ selectId: (book: { isbn: string; name: string }) => book.isbn }),
      withEntityRequests((store, define) => ({
        create: define.create({
          request: ({ name }: { name: string }) => of({ isbn: 'x', name: name + store.suffix() }),
        }),
      })),
      withComputed((store) => ({
        names: computed(() => store.entities().map(({ name }) => name)),
      })),
      withMethods((store) => ({
        ask: (name: string) => (patchState(store, { suffix: '?' }), store.create({ name })),
      })),
    );
    const store = TestBed.inject(Store);
    await store.ask('why');
    expect([store.ids(), store.names()]).toEqual([['x'], ['why?']]);
  });
});
