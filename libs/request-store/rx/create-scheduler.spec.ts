import { of } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { createScheduler, type QueueError, type SchedulerOptions } from './index';

beforeEach(() => void vi.useFakeTimers({ now: 1_000_000 }));
afterEach(() => void vi.useRealTimers());

function setup(options: SchedulerOptions) {
  const scheduler = createScheduler(options);
  const request = manualRequest<string, void>();
  const startedAt: number[] = [];
  const errors: string[] = [];
  const add = (name: string, priority = 0) =>
    scheduler
      .run(() => (startedAt.push(Date.now() - 1_000_000), request(name)), { priority })
      .subscribe({ error: (error: QueueError) => errors.push(`${name} ${error.reason}`) });
  const finishAll = () => {
    while (request.open().length) request.answer();
    return request.calls.map(({ input }) => input).join('');
  };
  return { scheduler, request, startedAt, errors, add, finishAll };
}

describe('createScheduler', () => {
  it('frees a slot on an answer, an error and an unsubscribe', async () => {
    const { add, request, scheduler } = setup({ concurrency: 1 });
    const [, , third] = [...'abcd'].map((name) => add(name));
    request.answer();
    request.fail({});
    expect(scheduler.state()).toMatchObject({ running: 1, waiting: 1 });
    third.unsubscribe();
    await Promise.resolve();
    expect(request.open()).toMatchObject([{ input: 'd' }]);
  });

  it('serves higher priorities first, and equal ones in order', () => {
    const { add, finishAll } = setup({ concurrency: 1 });
    [0, 0, 5, -1, 5, 0, 2].forEach((priority, index) => add('abcdefg'[index], priority));
    expect(finishAll()).toBe('acegbfd');
  });

  it('keeps to a rate over a sliding window, and foretells the wait', () => {
    const { add, scheduler, startedAt } = setup({ rate: { limit: 2, per: 1000 } });
    add('a');
    vi.advanceTimersByTime(600);
    for (const name of 'bcd') add(name);
    expect(scheduler.state().wait).toBe(1400);
    add('e');
    vi.runAllTimers();
    expect(startedAt).toEqual([0, 600, 1000, 1600, 2000]);
  });

  it('keeps a gap and a hold, also when the clock is set back', () => {
    const { add, request, scheduler, startedAt } = setup({ gap: 100 });
    for (const name of 'abcd') add(name);
    vi.advanceTimersByTime(100);
    scheduler.holdFor(500);
    vi.advanceTimersByTime(500);
    expect(startedAt).toEqual([0, 100, 600]);
    vi.setSystemTime(0);
    vi.advanceTimersByTime(200);
    expect(request.calls).toHaveLength(4);
  });

  it('estimates the wait under a concurrency limit from past durations', () => {
    const { add, request, scheduler } = setup({ concurrency: 1 });
    for (const name of 'abc') add(name);
    vi.advanceTimersByTime(300);
    request.answer();
    expect(scheduler.state().wait).toBe(600);
  });

  it.each([
    ['reject', 'abc', 'd full'],
    ['dropOldest', 'acd', 'b dropped'],
    ['dropNewest', 'abd', 'c dropped'],
  ] as const)('with overflow %s runs %s and tells "%s" at once', (overflow, ran, told) => {
    const { add, errors, finishAll } = setup({ concurrency: 1, maxQueue: 2, overflow });
    for (const name of 'abcd') add(name);
    expect(errors).toEqual([told]);
    expect(finishAll()).toBe(ran);
  });

  it('never drops a task for one of a lower priority', () => {
    const { add, errors } = setup({ concurrency: 1, maxQueue: 1, overflow: 'dropOldest' });
    [0, 1, 0].forEach((priority, index) => add('abc'[index], priority));
    expect(errors).toEqual(['c full']);
  });

  it('comes back to zero when the running and the waiting are cancelled together', () => {
    const { add, request, scheduler } = setup({ concurrency: 1 });
    const all = add('a');
    all.add(add('b'));
    all.unsubscribe();
    expect(scheduler.state()).toMatchObject({ running: 0, waiting: 0 });
    add('c');
    expect(request.open()).toMatchObject([{ input: 'c' }]);
  });

  it('pauses, clears and resumes, and reports its counts', () => {
    const { add, errors, finishAll, scheduler } = setup({ gap: 100 });
    const waiting: number[] = [];
    scheduler.state$.subscribe((state) => waiting.push(state.waiting));
    scheduler.pause();
    add('a');
    scheduler.clear();
    add('b');
    scheduler.resume();
    add('c').unsubscribe();
    expect([errors, finishAll(), vi.getTimerCount()]).toEqual([['a cleared'], 'b', 0]);
    expect([Math.max(...waiting), waiting.at(-1)]).toEqual([1, 0]);
  });

  it('runs promises, throwing tasks and a long line of synchronous ones', async () => {
    const scheduler = createScheduler({ concurrency: 1 });
    const seen: unknown[] = [];
    const observer = {
      next: (value: unknown) => seen.push(value),
      error: () => seen.push('error'),
    };
    scheduler.run(() => Promise.resolve('promise')).subscribe(observer);
    scheduler.run(() => JSON.parse('{')).subscribe(observer);
    for (let n = 0; n < 20_000; n++) scheduler.run(() => of(n)).subscribe(observer);
    await vi.runAllTimersAsync();
    expect([seen.slice(0, 3), seen.length]).toEqual([['promise', 'error', 0], 20_002]);
  });

  it.each([
    [{ concurrency: 0 }, /"concurrency" must be a whole number of 1 or more/],
    [{ rate: { limit: 0, per: 1 } }, /rate: "limit"/],
    [{ rate: { limit: 1, per: NaN } }, /rate: "per"/],
    [{ gap: -1 }, /"gap"/],
    [{ overflow: 'dropOldest' as const }, /Set "maxQueue"/],
  ])('refuses %j', (options, message) => {
    expect(() => createScheduler(options)).toThrow(message);
  });
});
