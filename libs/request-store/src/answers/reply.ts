import type { Fields } from '../rows/values';
import type { Progress } from '../rows/work';

/** The part of an HTTP response that is not its body. */
export interface Head {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly url?: string | null;
}

/** What a request gave. */
export interface Reply {
  /** As it came: perhaps a whole response. */
  readonly value: unknown;
  readonly body: unknown;
  readonly head?: Head;
  /** The request completed with no value at all. */
  readonly isSilent?: boolean;
}

/** By shape, since the core imports no `HttpClient` and `Response` differs between realms. */
function isResponse(value: unknown): value is Head & { readonly type?: unknown } {
  const { status, headers } = (value ?? {}) as Partial<Head>;
  return typeof status === 'number' && typeof headers?.get === 'function';
}

/** For an `HttpEvent` that comes before the response: its progress, or else true. */
export function interimEvent(value: unknown): Progress | boolean {
  const event = value as Fields | null | undefined;
  const type = event?.['type'];
  if (!event || typeof type !== 'number') return false;
  if (type === 2) return isResponse(event);
  // An entity may have a `type` too, but not these fields alone.
  if (Object.keys(event).some((key) => !/^(type|loaded|total|partialText)$/.test(key)))
    return false;
  const { loaded, total } = event as Partial<Progress>;
  if (loaded === undefined) return type === 0 || type === 5;
  return { direction: type === 1 ? 'upload' : 'download', loaded, total };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function judged(value: unknown, body: unknown, head: Head): Reply {
  const { status, headers, url } = head;
  if (status < 400) return { value, body, head };
  // Shaped like HttpClient's error, so that retries and `fieldErrors` read both alike.
  const error = new Error(`The server answered ${status}. (request-store)`, { cause: value });
  throw Object.assign(error, { status, headers, url, error: body });
}

/**
 * Opens a fetch `Response` or an `HttpResponse`, and throws if its status is an error.
 * `head` is what the request has told of a response that it opened itself.
 */
export function toReply(value: unknown, head?: Head): Reply | Promise<Reply> {
  if (!isResponse(value)) return { value, body: value, head };
  const response = value as Partial<Response> & Head;
  if (typeof response.text !== 'function')
    return value.type === 4 ? judged(value, response.body, value) : { value, body: value, head };
  // A file or a stream is the caller's to read. So is the rest, which is why this reads a clone.
  const isData = /^$|[/+]json *(;|$)|text\/(plain|html)/.test(
    value.headers.get('Content-Type') ?? '',
  );
  if (!isData || response.bodyUsed) return judged(value, undefined, value);
  return Promise.resolve((response as Response).clone().text()).then((text) =>
    judged(value, parsed(text), value),
  );
}
