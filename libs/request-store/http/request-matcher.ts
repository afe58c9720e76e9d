import type { HttpRequest } from '@angular/common/http';

type Matcher = (request: HttpRequest<unknown>) => boolean;

/** Relative URLs are read from the root, since a server has no page to resolve them against. */
function parse(url: string): URL | undefined {
  try {
    return new URL(url, 'http://relative.invalid');
  } catch {
    return undefined;
  }
}

export function isMatch(value: unknown): boolean {
  if (typeof value !== 'string') return value instanceof RegExp || typeof value === 'function';
  return /^(\/(?!\/)|https?:\/\/)[^?#]*$/i.test(value) && !!parse(value);
}

/** Turns a rule's checked `match` into a predicate. */
export function requestMatcher(match: string | RegExp | Matcher): Matcher {
  if (typeof match === 'function') return match;
  // Unlike `test`, `search` keeps no position between calls to a global or sticky pattern.
  if (typeof match !== 'string') return ({ urlWithParams }) => urlWithParams.search(match) >= 0;

  const { origin, pathname } = parse(match) as URL;
  const prefix = pathname.replace(/\/?$/, '/');
  const isAnyOrigin = match.startsWith('/');
  return (request) => {
    const url = parse(request.url);
    return !!url && (isAnyOrigin || url.origin === origin) && `${url.pathname}/`.startsWith(prefix);
  };
}
