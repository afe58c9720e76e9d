import { type MonoTypeOperatorFunction, retry, timer } from 'rxjs';
import { checkOptions } from './check-options';
import { isLostAnswer } from './lost-answer';
import { retryAfter } from './retry-after';

declare const ngDevMode: unknown;

export interface RetryOptions {
  /** How many more tries may follow the first. */
  readonly count: number;
  /** The first delay, which then doubles. Each wait is between half and all of it. The default is 500. */
  readonly delay?: number;
  /** Where the doubling stops. The default is 30,000. */
  readonly maxDelay?: number;
  /** A Retry-After longer than this fails the request instead. The default is 60,000. */
  readonly maxRetryAfter?: number;
  /** Which errors to retry. By default: network errors, timeouts, 408, 429, 500, 502, 503 and 504. */
  readonly when?: (error: unknown, attempt: number) => boolean;
}

function isTransient(error: unknown): boolean {
  const { status, name } = (error ?? {}) as { status?: number; name?: string };
  return (
    name !== 'AbortError' &&
    (isLostAnswer(error) || [408, 429, 500, 503].includes(status as number))
  );
}

/** `retryWithBackoff` for checked options. `confirm` hears of each retry, and may forbid it. */
export function retrying<T>(
  options: number | RetryOptions,
  confirm: (error: unknown) => boolean,
): MonoTypeOperatorFunction<T> {
  const settings = typeof options === 'number' ? { count: options } : options;
  const {
    count,
    delay = 500,
    maxDelay = 30_000,
    maxRetryAfter = 60_000,
    when = isTransient,
  } = settings;
  return retry({
    count,
    delay: (error: unknown, attempt) => {
      const asked = retryAfter(error) ?? 0;
      if (asked > maxRetryAfter || !when(error, attempt) || !confirm(error)) throw error;
      const backoff = Math.min(maxDelay, delay * 2 ** (attempt - 1));
      return timer(Math.max(asked, Math.ceil((backoff * (1 + Math.random())) / 2)));
    },
  });
}

/**
 * Subscribes again after a passing error, waiting longer each time and honouring Retry-After.
 *
 * @example
 * http.get('/api/report').pipe(retryWithBackoff(3));
 */
export function retryWithBackoff<T>(options: number | RetryOptions): MonoTypeOperatorFunction<T> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const owner = 'retryWithBackoff';
    checkOptions(owner, { retry: options }, (rules) => ({ retry: rules.retry(owner) }), ['retry']);
  }
  return retrying(options, () => true);
}
