const MAX_TEXT = 500;

/** What is worth seeing of an Error or an HttpErrorResponse. Most of these are not enumerable. */
const ERROR_FIELDS = ['name', 'message', 'status', 'error', 'cause'];

export function shorten(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

export function describeOpaque(value: object): string | undefined {
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof File)
    return `File ${JSON.stringify(shorten(value.name))} (${value.size} bytes)`;
  if (value instanceof Blob) return `Blob (${value.size} bytes)`;
  const isBinary = value instanceof ArrayBuffer || ArrayBuffer.isView(value);
  return isBinary ? `Binary (${value.byteLength} bytes)` : undefined;
}

export function isCollection(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

export function* membersOf(value: object): Iterable<[key: string, read: () => unknown]> {
  if (isCollection(value)) {
    for (const item of value) yield ['', () => item];
    return;
  }
  const isError = value instanceof Error || Reflect.get(value, 'name') === 'HttpErrorResponse';
  const keys = isError ? ERROR_FIELDS.filter((key) => key in value) : Object.keys(value);
  for (const key of keys) yield [shorten(key), () => Reflect.get(value, key)];
}
