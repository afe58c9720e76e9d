import type { HttpErrorResponse } from '@angular/common/http';
import { inject, InjectionToken } from '@angular/core';
import { ɵretryAfter } from 'request-store/rx';
import { defer, type Observable, retry, tap, throwError, timer } from 'rxjs';
import type { RestApiOptions } from './rest-api.types';

/** What is known of the tries that went out with one key. */
interface Use {
  /** The digest of the first PUT's body. */
  body?: string;
  /** A try has had no answer from the server itself. */
  mayBeRunning?: boolean;
}

const USES = /* @__PURE__ */ new InjectionToken('IdempotencyKeys', {
  providedIn: 'root',
  factory: () => new Map<string, Use>(),
});

const KEYS_KEPT = 10_000;
const REPEATS = 5;
const FIRST_WAIT = 500;
const LONGEST_WAIT = 10_000;

/** Sends a write with its key. `putBody` is given for a body that may differ between tries. */
type KeyedSender = <T>(
  send: (headers: Record<string, string>) => Observable<T>,
  key: string | undefined,
  putBody?: unknown,
) => Observable<T>;

/** Follows the IETF draft "The Idempotency-Key HTTP Header Field". */
export function injectKeyedSender(header: RestApiOptions<never>['idempotencyHeader']): KeyedSender {
  if (!header) return (send) => send({});
  const { name, quoted } = typeof header === 'string' ? { name: header, quoted: false } : header;
  const uses = inject(USES);

  const useOf = (key: string): Use => {
    const use = uses.get(key) ?? {};
    uses.set(key, use);
    if (uses.size > KEYS_KEPT) uses.delete(uses.keys().next().value as string);
    return use;
  };

  /** The row may change between two tries of a PUT. The old body would undo that change. */
  const keyFor = (key: string, putBody: unknown): string => {
    if (putBody === undefined) return key;
    const body = digest(key + JSON.stringify(putBody));
    if ((useOf(key).body ??= body) === body) return key;
    // A UUID keeps its form, which a server may check.
    return key.length >= 32 ? key.slice(0, -body.length) + body : `${key}-${body}`;
  };

  return (send, given, putBody) =>
    defer(() => {
      if (!given) return send({});
      const key = keyFor(given, putBody);
      const use = useOf(key);
      const isRepeat = use.mayBeRunning;
      use.mayBeRunning = true;
      return send({ [name]: quoted ? `"${key.replace(/["\\]/g, '\\$&')}"` : key }).pipe(
        retry({
          count: REPEATS,
          delay: (error: Partial<HttpErrorResponse> | undefined, repeat) =>
            isRepeat && error?.status === 409
              ? timer(Math.min(ɵretryAfter(error) || FIRST_WAIT * 2 ** (repeat - 1), LONGEST_WAIT))
              : throwError(() => error),
        }),
        tap({
          next: () => (use.mayBeRunning = false),
          error: (error: Partial<HttpErrorResponse> | undefined) => {
            const status = error?.status ?? 0;
            if (status >= 400 && status < 500 && status !== 408) use.mayBeRunning = isRepeat;
          },
        }),
      );
    });
}

/** FNV-1a, as eight hex digits. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
