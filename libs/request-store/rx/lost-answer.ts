/** Whether a request may have taken effect although it failed, because no verdict came back. */
export function isLostAnswer(error: unknown): boolean {
  const { status, name, message } = (error ?? {}) as {
    status?: unknown;
    name?: unknown;
    message?: unknown;
  };
  // 0 is how HttpClient reports a network error; a gateway gives 502 or 504 for one behind it.
  if (typeof status === 'number') return status === 0 || status === 502 || status === 504;
  // `fetch` rejects with a plain TypeError, which only its wording tells from a bug.
  if (name === 'TypeError')
    return /failed to fetch|fetch failed|network|load failed|terminated/i.test(String(message));
  return name === 'TimeoutError' || name === 'AbortError';
}
