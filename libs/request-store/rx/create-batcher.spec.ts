import { of } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { createBatcher } from './index';
import type { BatcherOptions } from './create-batcher';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

type Id = string | number;

function start(options: Partial<BatcherOptions<unknown, Id>> = {}) {
  const api = manualRequest<Id[], unknown[], { signal: AbortSignal }>();
  const batch = createBatcher({ request: api, ...options });
  const read = (id: Id) => {
    const seen: { value?: unknown; error?: unknown } = {};
    const subscription = batch(id).subscribe({
      next: (value) => (seen.value = value),
      error: (error) => (seen.error = error),
    });
    return { seen, leave: () => subscription.unsubscribe() };
  };
  return { api, read, sent: () => api.calls.map(({ input }) => input) };
}

describe('createBatcher', () => {
  it('asks once for each id of a window, matches by id and fails only a missing one', () => {
    const { api, read, sent } = start({ window: 20 });
    const reads = [1, '1', 2].map(read);
    vi.advanceTimersByTime(19);
    reads.push(read('__proto__'));
    expect(sent()).toEqual([]);
    vi.advanceTimersByTime(1);
    expect(sent()).toEqual([[1, 2, '__proto__']]);
    api.answer([{ id: '__proto__' }, null, { id: 9 }, { id: '1' }]);
    expect(reads.map(({ seen }) => seen)).toEqual([
      { value: { id: '1' } },
      { value: { id: '1' } },
      { error: new Error('createBatcher: the answer has no item with the id 2.') },
      { value: { id: '__proto__' } },
    ]);
    expect(reads[2].seen.error).not.toHaveProperty('status');
    expect(api.calls[0].context.signal.aborted).toBe(false);
  });

  it('sends a full batch at once, and fails batches apart', () => {
    const { api, read, sent } = start({ maxSize: 2 });
    const reads = [1, 2, 3].map(read);
    expect(sent()).toEqual([[1, 2]]);
    vi.runAllTimers();
    expect(sent()).toEqual([[1, 2], [3]]);
    api.fail('down');
    api.answer([{ id: 3 }]);
    expect(reads.map(({ seen }) => seen.error ?? seen.value)).toEqual(['down', 'down', { id: 3 }]);
  });

  it('never answers a read from a request that began before it', () => {
    const { read, sent } = start({ maxSize: 1 });
    [1, 1].forEach(read);
    expect(sent()).toEqual([[1], [1]]);
  });

  it('takes an answer that comes at once, with ids from selectId', () => {
    const { read } = start({ request: (ids) => of(ids), selectId: String, maxSize: 1 });
    expect(read(7).seen).toEqual({ value: 7 });
    expect(vi.getTimerCount()).toBe(0);
  });

  it('withdraws an id when its last reader leaves, and aborts when all have', () => {
    const { api, read, sent } = start();
    read(0).leave();
    expect(vi.getTimerCount()).toBe(0);
    const [one, twin, two, three] = [1, 1, 2, 3].map(read);
    one.leave();
    two.leave();
    vi.runAllTimers();
    expect(sent()).toEqual([[1, 3]]);
    const [call] = api.calls;
    twin.leave();
    expect([call.state, call.context.signal.aborted]).toEqual(['open', false]);
    three.leave();
    expect([call.state, call.context.signal.aborted]).toEqual(['aborted', true]);
  });

  it.each([
    [{ items: [] }, /must answer with an array of items, but got an object with keys \[items\]/],
    [[{ sku: 1 }], /no item has an id.*Set "selectId"/],
  ])('explains the answer %j', (answer, message) => {
    const { read } = start({ request: () => of(answer as unknown[]), maxSize: 1 });
    expect(String(read(1).seen.error)).toMatch(message);
  });

  it('fails a bad id alone', () => {
    const { read, sent } = start();
    read(1);
    expect(String(read(NaN).seen.error)).toMatch(/an id must be a string or a number/);
    vi.runAllTimers();
    expect(sent()).toEqual([[1]]);
  });

  it.each([
    ['window', -1],
    ['window', NaN],
    ['maxSize', 0],
    ['maxSize', -1],
    ['maxSize', NaN],
  ])('refuses a %s of %d', (name, value) => {
    expect(() => start({ [name]: value })).toThrow(`createBatcher: "${name}" must be`);
  });
});
