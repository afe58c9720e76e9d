import { beforeEach, describe, expect, it, vi } from 'vitest';
import { setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();
beforeEach(() => void vi.setSystemTime('2030-01-01T00:00:00Z'));

const retry = { count: 1, delay: 100 };
const refusal = (status: number, retryAfter: string) => ({
  status,
  headers: new Headers({ 'Retry-After': retryAfter }),
});
const FIVE_SECONDS = [
  [429, '5'],
  [503, 'Tue, 01 Jan 2030 00:00:05 GMT'],
] as const;

describe("a server's Retry-After", () => {
  it.each(FIVE_SECONDS)('holds a write after %d until "%s", and no other row', (status, header) => {
    const { api, edit, store } = setup({ update: { retry } });
    void edit(1, { title: 'a' });
    api.update.fail(refusal(status, header));
    void edit(2, { title: 'b' });
    vi.advanceTimersByTime(4999);
    expect([store.status(1).phase, store.status(2).phase]).toEqual(['retrying', 'running']);
    vi.advanceTimersByTime(1);
    expect(api.update.calls.map(({ input }) => input.id)).toEqual([1, 2, 1]);
  });

  it.each(FIVE_SECONDS)('holds the list after %d until "%s"', (status, header) => {
    const { api, store } = setup({ list: { retry } });
    void store.reload();
    api.list.fail(refusal(status, header));
    vi.advanceTimersByTime(4999);
    expect([store.listStatus().phase, api.list.open()]).toEqual(['retrying', []]);
    vi.advanceTimersByTime(1);
    api.list.answer([todo(4)]);
    expect(store.ids()).toEqual([4]);
  });

  it('lists a write as failed at once when the wait is too long', () => {
    const { api, edit, store } = setup({ update: { retry: { ...retry, maxRetryAfter: 4000 } } });
    const error = refusal(429, '5');
    void edit(1, { title: 'a' });
    api.update.fail(error);
    expect(store.failures()).toMatchObject([{ id: 1, error }]);
    vi.advanceTimersByTime(10_000);
    expect(api.update.calls).toHaveLength(1);
  });
});
