import { defer, throwError } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { type RetryOptions, retryWithBackoff } from './index';

beforeEach(() => void vi.useFakeTimers({ now: new Date('2026-01-01T00:00:00Z') }));
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** The waits between the tries of a request that always fails. */
function waits(error: unknown, options: number | RetryOptions, random = 1) {
  vi.spyOn(Math, 'random').mockReturnValue(random);
  const times: number[] = [];
  const failed = vi.fn();
  defer(() => (times.push(Date.now()), throwError(() => error)))
    .pipe(retryWithBackoff(options))
    .subscribe({ error: failed });
  vi.runAllTimers();
  expect(failed).toHaveBeenCalledExactlyOnceWith(error);
  return times.slice(1).map((time, index) => time - times[index]);
}

const asking = (value: string, more = {}) => ({
  status: 429,
  headers: new Headers({ 'Retry-After': value, ...more }),
});

describe('retryWithBackoff', () => {
  it('doubles the delay up to the cap, with jitter between half and all of it', () => {
    const options = { count: 4, delay: 100, maxDelay: 500 };
    expect(waits({ status: 503 }, options, 1)).toEqual([100, 200, 400, 500]);
    expect(waits({ status: 503 }, options, 0)).toEqual([50, 100, 200, 250]);
  });

  it.each([
    ...[0, 408, 429, 500, 502, 503, 504].map((status) => ({ status })),
    new TypeError('Failed to fetch'),
    { name: 'TimeoutError' },
  ])('retries %o', (error) => {
    expect(waits(error, 1)).toEqual([500]);
  });

  it.each([
    { status: 400 },
    { status: 404 },
    { status: 501 },
    new TypeError('x is not a function'),
    { name: 'AbortError' },
    undefined,
  ])('does not retry %o', (error) => {
    expect(waits(error, 1)).toEqual([]);
  });

  it('lets `when` decide', () => {
    expect(waits({ status: 409 }, { count: 5, when: (_, attempt) => attempt < 3 })).toEqual([
      500, 1000,
    ]);
  });

  it.each([
    '7',
    'Thu, 01 Jan 2026 00:00:07 GMT',
    'Thursday, 01-Jan-26 00:00:07 GMT',
    'Thu Jan  1 00:00:07 2026',
  ])('waits for Retry-After: %s', (value) => {
    expect(waits(asking(value), 1)).toEqual([7000]);
  });

  it("counts a date from the server's clock", () => {
    expect(
      waits(asking('Wed, 01 Jan 2025 00:00:09 GMT', { Date: 'Wed, 01 Jan 2025 00:00:00 GMT' }), 1),
    ).toEqual([9000]);
  });

  it.each(['soon', '-1', '1.5', '', '0', '2099'.repeat(2) + 'x'])(
    'falls back to the backoff for Retry-After: %j',
    (value) => {
      expect(waits(asking(value), 1)).toEqual([500]);
    },
  );

  it('fails rather than wait past the longest time', () => {
    expect(waits(asking('61'), 1)).toEqual([]);
    expect(waits(asking('61'), { count: 1, maxRetryAfter: 61_000 })).toEqual([61_000]);
  });
});
