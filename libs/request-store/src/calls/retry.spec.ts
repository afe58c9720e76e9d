import { describe, expect, it, vi } from 'vitest';
import { LOST, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const BUSY = { status: 503, headers: new Headers({ 'Retry-After': '0' }) };
const retry = { count: 2, delay: 100 };

describe('retry', () => {
  it('is off by default', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    api.update.fail(BUSY);
    expect(store.status(1).phase).toBe('failed');
  });

  it('keeps the change on screen, the key the same and later writes waiting, until the count is spent', async () => {
    const { api, edit, events, store } = setup({ update: { retry } });
    const outcome = edit(1, { title: 'a' });
    void store.like({ id: 1 });
    for (const wait of [100, 200]) {
      api.update.fail(BUSY);
      expect([store.status(1).phase, store.entity(1)?.title, api.like.calls]).toEqual([
        'retrying',
        'a',
        [],
      ]);
      vi.advanceTimersByTime(wait);
    }
    api.update.fail(BUSY);
    expect(await outcome).toEqual({ kind: 'failed', error: BUSY });
    const contexts = api.update.calls.map(({ context }) => context);
    expect(contexts.map(({ attempt }) => attempt)).toEqual([1, 2, 3]);
    expect(new Set(contexts.map(({ idempotencyKey }) => idempotencyKey)).size).toBe(1);
    expect(api.like.calls[0].context.idempotencyKey).not.toBe(contexts[0].idempotencyKey);
    expect(events.filter(({ type }) => type === 'retrying')).toHaveLength(2);
  });

  it.each([
    ['create', LOST, undefined, 1],
    ['create', { status: 500 }, undefined, 1],
    ['like', { status: 504 }, undefined, 1],
    ['create', { status: 503 }, undefined, 1],
    ['create', BUSY, undefined, 2],
    ['create', LOST, true, 2],
    ['like', LOST, true, 2],
  ] as const)(
    'after %s fails with %j and idempotent is %s, has sent %d',
    (name, error, idempotent, sent) => {
      const { api, store } = setup({ [name]: { retry, idempotent } });
      void (name === 'create' ? store.create({ title: 'a' }) : store.like({ id: 1 }));
      api[name].fail(error);
      vi.advanceTimersByTime(100);
      expect(api[name].calls).toHaveLength(sent);
    },
  );

  it('remembers a lost try when a later one is refused', () => {
    const { api, edit, store } = setup({ update: { retry } });
    void edit(1, { title: 'a' });
    api.update.fail(LOST);
    vi.advanceTimersByTime(100);
    api.update.fail(REFUSED);
    expect(store.status(1).isStale).toBe(true);
  });

  it('stops on cancel, with no doubt if every try was refused', () => {
    const { api, edit, store } = setup({ update: { retry } });
    void edit(1, { title: 'a' });
    api.update.fail(BUSY);
    store.cancel(1);
    vi.advanceTimersByTime(1000);
    expect([api.update.calls.length, store.status(1).isStale]).toEqual([1, false]);
  });

  it('retries a list that times out', () => {
    const { api, store } = setup({ list: { retry, timeout: 1000 } });
    void store.reload();
    vi.advanceTimersByTime(1000);
    expect(store.listStatus().phase).toBe('retrying');
    vi.advanceTimersByTime(100);
    api.list.answer([todo(9)]);
    expect([store.ids(), api.list.calls[2].context.attempt]).toEqual([[9], 2]);
  });
});

describe('progress', () => {
  it('shows in the status of the running try only', () => {
    const { api, store } = setup({ like: { retry } });
    const progress = { direction: 'upload', loaded: 5, total: 10 };
    void store.like({ id: 1 });
    const { reportProgress } = api.like.calls[0].context;
    reportProgress(progress);
    expect(store.status(1).progress).toEqual(progress);
    api.like.fail(BUSY);
    vi.advanceTimersByTime(100);
    reportProgress(progress);
    expect(store.status(1).progress).toBeUndefined();
  });
});

describe('wrong traffic options', () => {
  it.each([
    [{ update: { retry: -1 } }, /"retry" must be a whole number of 0 or more/],
    [{ update: { retry: { count: 1, delay: NaN } } }, /retry: "delay" must be/],
    [{ update: { debounce: 1, throttle: 1 } }, /exclude each other. Keep one/],
    [{ update: { throttle: { interval: 1, trailing: false } } }, /drop the last edit/],
    [
      { like: { throttle: { interval: 1, leading: false, trailing: false } } },
      /would send nothing/,
    ],
    [{ delete: { delay: -5 } }, /"delay" must be/],
    [
      { entities: { scheduler: { concurrency: 0 } } },
      /scheduler: "concurrency" must be a whole number of 1/,
    ],
  ])('fail at creation: %j', (options, message) => {
    expect(() => setup(options)).toThrow(message);
  });
});
