import { createScheduler } from 'request-store/rx';
import { forkJoin, NEVER, Observable, of, throwError } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { LOST, REFUSED, setup, todo, useVirtualTime } from './todo-store.fixture';

useVirtualTime();

const range = (length: number) => Array.from({ length }, (_, index) => index + 1);
const flush = () => vi.advanceTimersByTimeAsync(0);

describe('pacing', () => {
  it.each([{ debounce: 300 }, { throttle: 300 }])(
    'with %o sends an edit made just after a pause has ended',
    (update) => {
      const { api, edit, store } = setup({ update });
      store.pause();
      void edit(1, { title: 'a' });
      if (update.debounce) vi.advanceTimersByTime(300);
      void edit(1, { title: 'ab' });
      store.resume();
      void edit(1, { title: 'abc' });
      for (let turn = 0; turn < 3; turn++) {
        api.update.open()[0]?.answer(null);
        vi.advanceTimersByTime(300);
      }
      expect(api.update.calls.at(-1)?.input.changes.title).toBe('abc');
    },
  );

  it('sends the last debounced edit of a row that had to wait for a slot', () => {
    const { api, edit, store } = setup({
      entities: { scheduler: { concurrency: 1 } },
      update: { debounce: 300 },
    });
    void store.like({ id: 2 });
    void edit(1, { title: 'a' });
    vi.advanceTimersByTime(300);
    void edit(1, { title: 'ab' });
    api.like.answer(null);
    void edit(1, { title: 'abc' });
    for (let turn = 0; turn < 3; turn++) {
      api.update.open()[0]?.answer(null);
      vi.advanceTimersByTime(300);
    }
    expect(api.update.calls.at(-1)?.input.changes.title).toBe('abc');
  });

  it('keeps throttled requests an interval apart after a slow answer', () => {
    const { api, edit } = setup({ update: { throttle: 300 } });
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    vi.advanceTimersByTime(590);
    api.update.answer(null);
    api.update.answer(null);
    void edit(1, { title: 'c' });
    vi.advanceTimersByTime(10);
    expect(api.update.calls).toHaveLength(2);
  });
});

describe('pause', () => {
  it("does not hold a user's read behind the store's own read after a doubt", () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    store.pause();
    api.update.fail(LOST);
    void store.refresh({ id: 1 });
    expect(api.refresh.calls).toHaveLength(1);
  });
});

describe('many', () => {
  it('fails every delete of a chunk whose endpoint answers 404', async () => {
    const { store } = setup();
    const request = () => throwError(() => ({ status: 404 }));
    const bulk = store.delete.many([{ id: 1 }, { id: 2 }], { chunk: { size: 5, request } });
    await flush();
    expect([bulk.progress().failed, store.ids()]).toEqual([2, [1, 2, 3]]);
  });

  it('keeps the rows of a chunk of reads whose endpoint answers 404', async () => {
    const { store } = setup();
    const request = () => throwError(() => ({ status: 404 }));
    store.refresh.many([{ id: 1 }, { id: 2 }], { chunk: { size: 5, request } });
    await flush();
    expect(store.ids()).toEqual([1, 2, 3]);
  });

  it('sends the inputs as they were at the call, though the caller changes them later', async () => {
    const { store, titles } = setup({
      rows: range(300).map((id) => todo(id)),
      update: { request: () => of(null) },
    });
    const changes = { title: 'bulk' };
    store.update.many(range(300).map((id) => ({ id, changes })));
    changes.title = '';
    await vi.runAllTimersAsync();
    expect(new Set(titles())).toEqual(new Set(['bulk']));
  });

  it("leaves a user's own read alone when it is cancelled", async () => {
    const { api, store } = setup();
    const bulk = store.refresh.many([{ id: 1 }]);
    const mine = store.refresh({ id: 1 });
    bulk.cancel();
    api.refresh.open()[0]?.answer(todo(1));
    expect((await mine).kind).toBe('succeeded');
  });

  it('cancels an input whose row was already being read', async () => {
    const { store } = setup();
    void store.refresh({ id: 1 });
    const bulk = store.refresh.many([{ id: 1 }]);
    bulk.cancel();
    await flush();
    expect(bulk.progress().settled).toBe(1);
  });

  it('retries a failed read of a row that was already being read', async () => {
    const { api, store } = setup();
    void store.refresh({ id: 1 });
    const bulk = store.refresh.many([{ id: 1 }]);
    while (api.refresh.open().length) api.refresh.fail(REFUSED);
    await flush();
    bulk.retry();
    expect(api.refresh.open()).toHaveLength(1);
  });

  it('does not visit its waiting inputs for each single write', () => {
    const { edit, store } = setup();
    let visits = 0;
    const inputs = range(2000).map((id) => ({
      get id() {
        visits++;
        return id;
      },
      changes: { title: 'bulk' },
    }));
    store.update.many(inputs);
    visits = 0;
    for (const id of range(50)) void edit(id, { title: 'single' });
    expect(visits).toBeLessThan(10 * inputs.length);
  });

  it('holds a read until a create far down the bulk is answered', () => {
    const { api, store } = setup();
    store.create.many(range(300).map((id) => todo(id + 10)));
    void store.refresh({ id: 310 });
    expect(api.refresh.calls).toHaveLength(0);
  });
});

describe('createScheduler', () => {
  it('starts none of the waiting tasks that are unsubscribed together', () => {
    const scheduler = createScheduler({ concurrency: 2 });
    const task = vi.fn(() => NEVER);
    forkJoin(range(10).map(() => scheduler.run(task)))
      .subscribe()
      .unsubscribe();
    expect(task).toHaveBeenCalledTimes(2);
  });

  it('tears a cancelled task down before it starts the next', async () => {
    const scheduler = createScheduler({ concurrency: 1 });
    const log: string[] = [];
    const task = (name: string) => () =>
      new Observable(() => {
        log.push(`start ${name}`);
        return () => log.push(`stop ${name}`);
      });
    const first = scheduler.run(task('a')).subscribe();
    scheduler.run(task('b')).subscribe();
    first.unsubscribe();
    await flush();
    expect(log).toEqual(['start a', 'stop a', 'start b']);
  });

  it('ends on the current state for every listener when one of them calls back in', () => {
    const scheduler = createScheduler({ concurrency: 1 });
    scheduler.state$.subscribe(({ running, isPaused }) => {
      if (running && !isPaused) scheduler.pause();
    });
    const seen: boolean[] = [];
    scheduler.state$.subscribe(({ isPaused }) => seen.push(isPaused));
    scheduler.run(() => NEVER).subscribe();
    expect(seen.at(-1)).toBe(true);
  });
});
