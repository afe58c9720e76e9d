import { describe, expect, it, vi } from 'vitest';
import { setup, type Todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('debounce', () => {
  it.each(['latest', 'concat', 'exhaust', 'switch', 'merge'])(
    'under %s shows each edit at once and sends them as one, row by row',
    async (strategy) => {
      const { api, edit, store } = setup({ update: { debounce: 300, strategy } });
      const first = edit(1, { note: 'n' });
      void edit(2, { title: 'other' });
      vi.advanceTimersByTime(200);
      void edit(1, { title: 'b' });
      expect([store.entity(1)?.title, store.status(1).phase]).toEqual(['b', 'queued']);
      vi.advanceTimersByTime(299);
      api.update.answer(null);
      vi.advanceTimersByTime(1);
      api.update.answer(null);
      expect(api.update.calls.map(({ input }) => input.changes)).toEqual([
        { title: 'other' },
        { note: 'n', title: 'b' },
      ]);
      expect((await first).kind).toBe('succeeded');
    },
  );

  it('waits for the pause in typing although the request before has ended', () => {
    const { api, edit } = setup({ update: { debounce: 300 } });
    void edit(1, { title: 'a' });
    vi.advanceTimersByTime(300);
    void edit(1, { title: 'b' });
    vi.advanceTimersByTime(300);
    void edit(1, { title: 'c' });
    api.update.answer(null);
    expect(api.update.open()).toEqual([]);
    vi.advanceTimersByTime(300);
    expect(api.update.open()[0].input.changes).toEqual({ title: 'c' });
  });

  it('leaves no timer after a cancel', () => {
    const { edit, store } = setup({ update: { debounce: 300 } });
    void edit(1, { title: 'a' });
    store.cancel(1);
    vi.advanceTimersByTime(20);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('throttle', () => {
  function sentAt(throttle: unknown, times: number[]) {
    const sent: string[] = [];
    const request = ({ n }: { n: number }) => (
      sent.push(`${n}@${Date.now() - start}`),
      Promise.resolve()
    );
    const { store } = setup({ like: { throttle, request } });
    const start = Date.now();
    for (const n of times) setTimeout(() => void store.like({ id: 1, n }), n);
    return vi.advanceTimersByTimeAsync(1000).then(() => sent);
  }

  it.each([
    [100, ['0@0', '60@100', '130@200', '500@500']],
    [{ interval: 100, leading: false }, ['60@100', '130@200', '500@600']],
    [{ interval: 100, trailing: false }, ['0@0', '130@130', '500@500']],
  ])('%j sends %j', async (throttle, expected) => {
    expect(await sentAt(throttle, [0, 30, 60, 130, 500])).toEqual(expected);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('delay', () => {
  it('gives an undo window, in which a cancel sends nothing and leaves no doubt', () => {
    const { api, store } = setup({ delete: { delay: 5000, optimistic: true } });
    void store.delete({ id: 1 });
    void store.delete({ id: 2 });
    vi.advanceTimersByTime(4999);
    expect(store.ids()).toEqual([3]);
    store.cancel(1);
    vi.advanceTimersByTime(1);
    expect([store.ids(), api.delete.calls.length, api.refresh.calls]).toEqual([[1, 3], 1, []]);
  });
});

describe('destroying the store', () => {
  it.each([{ debounce: 300 }, { throttle: { interval: 300, leading: false } }, { delay: 300 }])(
    'sends the last edit held by %j',
    (update) => {
      const { api, destroy, edit } = setup({ update });
      void edit(1, { title: 'last' });
      destroy();
      api.update.answer(null);
      vi.advanceTimersByTime(20);
      expect([api.update.calls[0].input.changes, vi.getTimerCount()]).toEqual([
        { title: 'last' },
        0,
      ]);
    },
  );
});

describe('skip', () => {
  it('ignores a call that changes nothing on screen, but not one that undoes a pending edit', async () => {
    const skip = ({ changes }: { changes: Todo }, shown?: Todo) => changes.title === shown?.title;
    const { edit, store } = setup({ update: { skip } });
    expect(await edit(1, { title: 't1' })).toEqual({ kind: 'ignored' });
    void edit(1, { title: 'a' });
    void edit(1, { title: 't1' });
    expect(store.pendingCount()).toBe(2);
  });
});
