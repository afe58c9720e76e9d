const MAX_DEPTH = 6;
const MAX_ITEMS = 30;
const MAX_VALUES = 300;
const MAX_TEXT = 500;

/** What is worth seeing of an Error or an HttpErrorResponse. Most of these are not enumerable. */
const ERROR_FIELDS = ['name', 'message', 'status', 'error', 'cause'];

/** Any value as indented text of bounded length. It never throws. */
export function printValue(root: unknown): string {
  let budget = MAX_VALUES;

  function print(read: () => unknown, parents: readonly object[]): string {
    budget--;
    try {
      const value = read();
      if (typeof value !== 'object' || !value) return printPrimitive(value);
      if (parents.includes(value)) return '[circular]';
      return printOpaque(value) ?? printMembers(value, [...parents, value]);
    } catch {
      return '[unreadable]';
    }
  }

  function printMembers(value: object, parents: readonly object[]): string {
    if (parents.length > MAX_DEPTH) return '…';
    const lines: string[] = [];
    for (const [label, read] of membersOf(value)) {
      const isFull = lines.length === MAX_ITEMS || budget <= 0;
      lines.push(isFull ? '…' : label + print(read, parents));
      if (isFull) break;
    }
    const [open, close] = isCollection(value) ? '[]' : '{}';
    const body = lines.join(',\n').replaceAll('\n', '\n  ');
    return body ? `${open}\n  ${body}\n${close}` : open + close;
  }

  return print(() => root, []);
}

function shorten(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

function printPrimitive(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'function') return '[function]';
  return typeof value === 'bigint' ? `${value}n` : String(value);
}

function printOpaque(value: object): string | undefined {
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof File) return `File ${printPrimitive(value.name)} (${value.size} bytes)`;
  if (value instanceof Blob) return `Blob (${value.size} bytes)`;
  const isBinary = value instanceof ArrayBuffer || ArrayBuffer.isView(value);
  return isBinary ? `Binary (${value.byteLength} bytes)` : undefined;
}

function isCollection(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

function* membersOf(value: object): Iterable<[label: string, read: () => unknown]> {
  if (isCollection(value)) {
    for (const item of value) yield ['', () => item];
    return;
  }
  const isError = value instanceof Error || Reflect.get(value, 'name') === 'HttpErrorResponse';
  const keys = isError ? ERROR_FIELDS.filter((key) => key in value) : Object.keys(value);
  for (const key of keys) yield [`${shorten(key)}: `, () => Reflect.get(value, key)];
}
