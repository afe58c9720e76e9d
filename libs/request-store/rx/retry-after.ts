interface HasHeaders {
  readonly headers?: { readonly get?: (name: string) => string | null };
}

/** `Date.parse` alone would make a date of "-1" or "1.5". The oldest HTTP form names no zone. */
function httpDate(text: string): number {
  if (!/^[a-z]{3,9},? .*\d\d:\d\d:\d\d/i.test(text)) return NaN;
  return Date.parse(/\d:\d\d \d{4}$/.test(text) ? `${text} GMT` : text);
}

/** The milliseconds that a response or HTTP error asks to wait, unless it does not, or is malformed. */
export function retryAfter(response: unknown): number | undefined {
  const header = (name: string): string =>
    (response as HasHeaders | undefined)?.headers?.get?.(name)?.trim() ?? '';
  const value = header('Retry-After');
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  // Counted from the server's own time where it shows, since the user's clock may be off.
  const wait = httpDate(value) - (httpDate(header('Date')) || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
