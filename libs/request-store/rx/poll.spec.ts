import { BehaviorSubject, EMPTY, map, NEVER, of, Subject, take, timer } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { poll, type PollOptions, type StreamState } from './index';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function start(options: PollOptions<number>) {
  const api = manualRequest<void, number>();
  const states: StreamState<number | undefined>[] = [];
  const subscription = poll(api, options).subscribe((state) => states.push(state));
  return { api, states, subscription };
}

describe('poll', () => {
  it.each([
    ['beat', [0, 100, 400, 500]],
    ['pause', [0, 130, 480, 610]],
    [undefined, [0, 130, 480, 610]],
    ['spaced', [0, 100, 350, 450]],
  ] as const)('with the rhythm %s and a slow second answer starts at %j', (rhythm, expected) => {
    const zero = Date.now();
    const starts: number[] = [];
    const request = () => timer(starts.push(Date.now() - zero) === 2 ? 250 : 30);
    poll(request, { interval: 100, rhythm }).subscribe();
    vi.advanceTimersByTime(700);
    expect(starts.slice(0, 4)).toEqual(expected);
  });

  it.each(['beat', 'pause', 'spaced'] as const)('never overlaps requests with %s', (rhythm) => {
    const interval = new BehaviorSubject<number | null>(10);
    const { api } = start({ interval, rhythm });
    for (const value of [null, 5, 20]) {
      interval.next(value);
      vi.advanceTimersByTime(1000);
    }
    expect(api.calls.map(({ state }) => state)).toEqual(['open']);
  });

  it('goes on after an error, and keeps the last answer', () => {
    const { api, states } = start({ interval: 100 });
    api.answer(1);
    vi.advanceTimersByTime(100);
    api.fail('down');
    expect(states.at(-1)).toMatchObject({ hasError: true, error: 'down', result: 1 });
    vi.advanceTimersByTime(100);
    expect(states.at(-1)).toMatchObject({ isLoading: true, result: 1 });
    api.answer(2);
    expect(states.at(-1)).toMatchObject({ isLoaded: true, result: 2 });
  });

  it.each([
    ['answers at once', () => of(1)],
    ['completes empty', () => EMPTY],
    ['never completes', () => new BehaviorSubject(1)],
    ['throws', () => JSON.parse('{')],
    ['returns nothing', () => undefined as never],
  ])('keeps its pace with a request that %s', (_, source) => {
    const request = vi.fn(source);
    poll(request, { interval: 100, rhythm: 'beat' }).subscribe();
    vi.advanceTimersByTime(250);
    expect(request).toHaveBeenCalledTimes(3);
  });

  it('ends with the answer that meets the condition', () => {
    const { api, states, subscription } = start({ interval: 100, until: (n) => n === 2 });
    api.answer(1);
    vi.advanceTimersByTime(100);
    api.answer(2);
    expect(states.at(-1)).toMatchObject({ isLoaded: true, result: 2 });
    expect([subscription.closed, vi.getTimerCount()]).toEqual([true, 0]);
  });

  it('aborts the request in flight at the deadline, and is not left loading', () => {
    const { api, states, subscription } = start({ interval: 100, deadline: Date.now() + 150 });
    api.answer(1);
    vi.advanceTimersByTime(149);
    expect(api.calls[1].state).toBe('open');
    vi.advanceTimersByTime(1);
    expect([api.calls[1].state, subscription.closed]).toEqual(['aborted', true]);
    expect(states.at(-1)).toMatchObject({ isLoading: false, isLoaded: false, result: 1 });
  });

  it('keeps a deadline that is past, or further off than a timer reaches, even at rest', () => {
    expect(start({ interval: 1, deadline: new Date(0) }).api.calls).toEqual([]);
    const { subscription } = start({ interval: of(null), deadline: Date.now() + 2 ** 32 });
    vi.advanceTimersByTime(2 ** 32 - 1);
    expect(subscription.closed).toBe(false);
    vi.advanceTimersByTime(1);
    expect(subscription.closed).toBe(true);
  });

  it('has one timer, at the latest interval, and leaves none', () => {
    const interval = new BehaviorSubject(100);
    const { api, subscription } = start({ interval });
    api.answer(1);
    for (const value of [50, 900, 300]) interval.next(value);
    expect(vi.getTimerCount()).toBe(1);
    vi.advanceTimersByTime(299);
    expect(api.calls).toHaveLength(1);
    vi.advanceTimersByTime(1);
    api.answer(2);
    subscription.unsubscribe();
    expect([vi.getTimerCount(), interval.observed]).toEqual([0, false]);
  });

  it('rests on null, and on waking asks at once only if a request is due', () => {
    const interval = new BehaviorSubject<number | null>(100);
    const { api } = start({ interval });
    interval.next(null);
    api.answer(1);
    expect(vi.getTimerCount()).toBe(0);
    vi.advanceTimersByTime(99);
    interval.next(100);
    expect(api.calls).toHaveLength(1);
    interval.next(null);
    vi.advanceTimersByTime(5000);
    interval.next(100);
    expect(api.calls).toHaveLength(2);
  });

  it('does not stall when the system clock is set back', () => {
    const { api } = start({ interval: 100 });
    api.answer(1);
    vi.setSystemTime(Date.now() - 3_600_000);
    vi.advanceTimersByTime(200);
    expect(api.calls).toHaveLength(2);
  });

  it('leaves no request open for a listener that goes on "loading"', () => {
    const api = manualRequest<void, number>();
    poll(api, { interval: 100 }).pipe(take(1)).subscribe();
    expect([api.open(), vi.getTimerCount()]).toEqual([[], 0]);
  });

  it.each([
    [{ interval: -1 }, /"interval" must be .* above 0.* but got -1/],
    [{ interval: 0 }, /"interval" must be/],
    [{ interval: NaN }, /"interval" must be .* but got NaN/],
    [{}, /"interval" must be/],
    [{ interval: 1, rhythm: 'fast' }, /"rhythm" must be one of/],
    [{ interval: 1, deadline: 30_000 }, /"deadline" must be a moment, not a duration/],
    [{ interval: 1, deadline: NaN }, /"deadline" must be/],
    [{ interval: 1, deadline: new Date(NaN) }, /"deadline" must be/],
  ])('refuses %j', (options, message) => {
    expect(() => poll(() => NEVER, options as never)).toThrow(message);
  });

  it('shows a bad interval from a stream as an error, and rests until a good one', () => {
    const typed = new Subject<string>();
    const { api, states } = start({ interval: typed.pipe(map(Number)) });
    typed.next('soon');
    expect(String(states.at(-1)?.error)).toMatch(/"interval" must be .* but got NaN/);
    expect([api.calls.length, vi.getTimerCount()]).toEqual([0, 0]);
    typed.next('100');
    expect(api.calls).toHaveLength(1);
  });
});
