import { PLATFORM_ID, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore, withProps } from '@ngrx/signals';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { injectOffline, injectPoll, withListRequest, withRequestEntities } from './index';
import { itHoldsStabilityOnlyWhileAsking } from './inject-poll.fixture';
import { provide, setup, type Todo, todo, useVirtualTime } from './todo-store.fixture';
import type { InjectPollOptions } from './inject-poll';

afterEach(() => void vi.restoreAllMocks());

function start<T>(request: Parameters<typeof injectPoll<T>>[0], options: InjectPollOptions<T>) {
  const ref = TestBed.runInInjectionContext(() => injectPoll(request, options));
  TestBed.tick();
  return ref;
}

function setHidden(isHidden: boolean) {
  vi.spyOn(document, 'visibilityState', 'get').mockReturnValue(isHidden ? 'hidden' : 'visible');
  document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  TestBed.tick();
}

function setOffline(isOffline: boolean) {
  vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(!isOffline);
  window.dispatchEvent(new Event(isOffline ? 'offline' : 'online'));
  TestBed.tick();
}

describe('injectPoll', () => {
  useVirtualTime();

  it('polls an Observable at the interval of a signal, and tracks nothing in the request', () => {
    const api = manualRequest<number, string>();
    const interval = signal<number | null>(null);
    const id = signal(1);
    const read = vi.fn(interval);
    const { state } = start(() => api(id()), { interval: read });
    expect(api.calls).toHaveLength(0);
    interval.set(100);
    TestBed.tick();
    api.answer('a');
    expect(state()).toMatchObject({ isLoaded: true, result: 'a' });
    id.set(2);
    TestBed.tick();
    expect(read).toHaveBeenCalledTimes(2);
    vi.advanceTimersByTime(100);
    expect(api.calls.map(({ input }) => input)).toEqual([1, 2]);
  });

  it('polls a list, and an answer from before an edit does not undo it', async () => {
    const { store, api, edit, titles } = setup();
    start(() => store.reload(), { interval: 100 });
    void edit(1, { title: 'new' });
    api.update.answer(todo(1, { title: 'new' }));
    api.list.answer([todo(1), todo(2, { title: 'theirs' })]);
    expect(titles()).toEqual(['new', 'theirs']);
    await vi.advanceTimersByTimeAsync(100);
    expect(api.list.open()).toHaveLength(1);
  });

  it('polls a row until a condition holds', async () => {
    const { store, api } = setup();
    start(() => store.refresh({ id: 1 }), { interval: 100, until: () => !!store.entity(1)?.done });
    for (const answer of [
      () => api.refresh.fail({ status: 500 }),
      () => api.refresh.answer(todo(1, { done: true })),
    ]) {
      answer();
      await vi.advanceTimersByTimeAsync(1000);
    }
    expect([api.refresh.calls.length, store.entity(1)?.done]).toEqual([2, true]);
  });

  it('lives and dies with a store that has it in withProps', async () => {
    const list = manualRequest<void, Todo[]>();
    const { store, destroy } = provide(
      signalStore(
        withRequestEntities<Todo>(),
        withListRequest(() => ({ request: () => list() })),
        withProps((self) => ({ polling: injectPoll(() => self.reload(), { interval: 100 }) })),
      ),
    );
    void store.load();
    TestBed.tick();
    list.answer([todo(1)]);
    await vi.advanceTimersByTimeAsync(100);
    expect(store.polling.state().isLoading).toBe(true);
    destroy();
    await vi.advanceTimersByTimeAsync(1000);
    expect(list.calls.map(({ state }) => state)).toEqual(['answered', 'aborted']);
    expect([store.polling.state().isLoading, vi.getTimerCount()]).toEqual([false, 0]);
  });

  it.each([
    ['hidden', setHidden],
    ['offline', setOffline],
  ])('rests while the tab is %s, and catches up afterwards', (_, set) => {
    const api = manualRequest<void, number>();
    set(true);
    start(api, { interval: 100 });
    expect(api.calls).toHaveLength(0);
    set(false);
    api.answer(1);
    set(true);
    vi.advanceTimersByTime(1000);
    expect(api.calls).toHaveLength(1);
    set(false);
    expect(api.calls).toHaveLength(2);
  });

  it('aborts on stop, and stays stopped', () => {
    const api = manualRequest<void, number>();
    const { state, stop } = start(api, { interval: 100 });
    stop();
    setHidden(true);
    setHidden(false);
    vi.advanceTimersByTime(1000);
    expect([state().isLoading, ...api.calls.map((call) => call.state)]).toEqual([false, 'aborted']);
  });

  it.each([-1, 0, NaN])('refuses an interval of %d', (interval) => {
    expect(() => start(manualRequest<void>(), { interval })).toThrow(/injectPoll: "interval" must/);
  });
});

describe('injectPoll without zone.js', itHoldsStabilityOnlyWhileAsking);

describe('injectOffline', () => {
  it('is one signal that follows the browser', () => {
    const isOffline = TestBed.runInInjectionContext(injectOffline);
    expect(TestBed.runInInjectionContext(injectOffline)).toBe(isOffline);
    expect(isOffline()).toBe(false);
    setOffline(true);
    expect(isOffline()).toBe(true);
  });

  it('is false on the server', () => {
    TestBed.configureTestingModule({ providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
    setOffline(true);
    expect(TestBed.runInInjectionContext(injectOffline)()).toBe(false);
  });
});
