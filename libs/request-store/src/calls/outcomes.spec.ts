import { EMPTY, NEVER, of, startWith } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const boom = new Error('boom');
const explode = () => {
  throw boom;
};

describe('one outcome', () => {
  it.each([
    ['throws at once', explode, 'failed'],
    ['rejects', () => Promise.reject(boom), 'failed'],
    ['returns neither an Observable nor a Promise', () => [todo(1)], 'failed'],
    ['emits and never completes', () => NEVER.pipe(startWith(todo(1))), 'succeeded'],
    ['resolves', () => Promise.resolve(todo(1)), 'succeeded'],
  ])('settles each call once when the request %s', async (_, request, kind) => {
    const { edit, events, store } = setup({ update: { request } });
    expect((await edit(1, { title: 'a' })).kind).toBe(kind);
    expect((await edit(1, { title: 'b' })).kind).toBe(kind);
    expect([store.status(1).phase, store.pendingCount()]).toEqual([kind, 0]);
    expect(events.map(({ type }) => type)).toEqual(
      Array(2).fill(['dispatched', 'started', 'settled']).flat(),
    );
  });

  it('settles a call once when the request completes empty, and then reads the row', async () => {
    const { api, edit, store } = setup({ update: { request: () => EMPTY } });
    expect((await edit(1, { title: 'a' })).kind).toBe('succeeded');
    expect([store.entity(1)?.title, store.status(1).isStale]).toEqual(['a', true]);
    api.refresh.answer(todo(1));
    expect([store.entity(1), store.status(1).phase, store.pendingCount()]).toEqual([
      todo(1),
      'succeeded',
      0,
    ]);
  });

  it('keeps the sent changes after a 204', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    const { signal } = api.update.calls[0].context;
    api.update.answer(null);
    expect([store.entity(1)?.title, store.status(1).isLoaded, signal.aborted]).toEqual([
      'a',
      true,
      false,
    ]);
  });

  it('takes a 404 for a delete as a success', async () => {
    const { api, store } = setup();
    const outcome = store.delete({ id: 1 });
    api.delete.fail({ status: 404 });
    expect([(await outcome).kind, store.ids()]).toEqual(['succeeded', [2, 3]]);
  });

  it('aborts a promise that times out, and doubts the row', async () => {
    let signal!: AbortSignal;
    const request = (_: unknown, context: { signal: AbortSignal }) =>
      new Promise(() => (signal = context.signal));
    const { edit, store } = setup({ update: { request, timeout: 1000 } });
    const outcome = edit(1, { title: 'a' });
    vi.advanceTimersByTime(1000);
    expect(await outcome).toMatchObject({ kind: 'failed', error: { name: 'TimeoutError' } });
    expect([signal.aborted, store.status(1).isStale]).toEqual([true, true]);
  });

  it('keeps the abort signal in a spread context', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    const { signal } = { ...api.update.calls[0].context };
    store.cancel(1);
    expect(signal.aborted).toBe(true);
  });

  it('gives a request the entity that is confirmed when it is sent', () => {
    const { api, edit } = setup();
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    api.update.answer(todo(1, { version: 2 }));
    expect(api.update.calls[1].context).toMatchObject({
      attempt: 1,
      current: todo(1, { version: 2 }),
    });
  });

  it("takes an action's answer as the entity only if it has the row's id", async () => {
    const { api, store } = setup();
    const outcome = store.like({ id: 1 });
    api.like.answer({ id: 77, receipt: true });
    expect(await outcome).toEqual({ kind: 'succeeded', value: { id: 77, receipt: true } });
    expect(store.entity(1)).toEqual(todo(1, { likes: 1 }));
    void store.like({ id: 1 });
    api.like.answer(todo(1, { likes: 40 }));
    expect(store.entity(1)?.likes).toBe(40);
  });
});

describe('status', () => {
  it('tells queued from running, for the row and for each operation', () => {
    const { api, edit, store } = setup();
    const phases = () =>
      ([undefined, 'update', 'like'] as const).map((operation) => store.status(1, operation).phase);
    expect(phases()).toEqual(['idle', 'idle', 'idle']);
    void edit(1, { title: 'a' });
    void store.like({ id: 1 });
    expect(phases()).toEqual(['running', 'running', 'queued']);
    api.update.fail(REFUSED);
    expect(phases()).toEqual(['running', 'failed', 'running']);
    api.like.answer(null);
    expect(phases()).toEqual(['failed', 'failed', 'succeeded']);
  });

  it('turns slow only after the delay, counted over all the work', () => {
    const { api, edit, store } = setup({ entities: { slowAfter: 100 } });
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    vi.advanceTimersByTime(99);
    api.update.answer(null);
    expect(store.status(1).isSlow).toBe(false);
    vi.advanceTimersByTime(1);
    expect(store.status(1).isSlow).toBe(true);
    api.update.answer(null);
    void edit(1, { title: 'c' });
    expect(store.status(1).isSlow).toBe(false);
  });
});

describe('isolation', () => {
  it('lets other rows save while one hangs and one fails', () => {
    const { api, edit, store, titles } = setup();
    for (const id of [1, 2, 3]) void edit(id, { title: 'new' });
    api.update.calls[1].fail(REFUSED);
    api.update.calls[2].answer(null);
    expect(titles()).toEqual(['new', 't2', 'new']);
    expect(store.rows().map((row) => row.status().phase)).toEqual([
      'running',
      'failed',
      'succeeded',
    ]);
  });

  it('fails just the call whose optimistic callback throws', async () => {
    const { api, edit, store } = setup({ like: { optimistic: explode } });
    expect(await store.like({ id: 1 })).toEqual({ kind: 'failed', error: boom });
    void edit(1, { title: 'a' });
    expect([api.like.calls.length, api.update.calls.length, store.status(1).isStale]).toEqual([
      0,
      1,
      false,
    ]);
  });

  it('survives a throwing version callback', async () => {
    const { edit, store } = setup({
      entities: { version: explode },
      update: { request: () => of(todo(1, { done: true })) },
    });
    await edit(1, { done: true });
    expect(store.entity(1)?.done).toBe(true);
  });

  it('lets a listener dispatch and cancel, and keeps the events in order', () => {
    const { api, edit, events, store } = setup();
    store.events$.subscribe((event) => {
      if (event.type === 'settled' && event.operation === 'update') void store.like({ id: 1 });
      if (event.type === 'started' && event.id === 2) store.cancel(2);
    });
    void edit(1, { title: 'a' });
    api.update.answer(null);
    expect(events.map(({ operation, type }) => `${operation} ${type}`).slice(2)).toEqual([
      'update settled',
      'like dispatched',
      'like started',
    ]);
    void store.delete({ id: 2 });
    expect(api.delete.open()).toEqual([]);
  });

  it('works off thousands of waiting calls that answer at once, without overflowing the stack', () => {
    const { api, edit, store } = setup({
      like: { request: () => of(null), optimistic: undefined },
    });
    void edit(1, { title: 'a' });
    for (let i = 0; i < 2000; i++) void store.like({ id: 1 });
    api.update.answer(null);
    expect(store.pendingCount()).toBe(0);
  });
});
