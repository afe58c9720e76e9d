// Makes values fit for structured cloning, and gives them back as the types they were.
import { ɵConflictError as ConflictError, ɵdescribe as describe } from 'request-store/rx';
import { type Fields, isObject, isPlain, pick } from '../rows/values';

declare const ngDevMode: unknown;

const TAG = '\0request-store';
const AS_THEY_ARE = /^\[object (Date|RegExp|Blob|File|ArrayBuffer|DataView|\w+Array)\]$/;

function mapFields(fields: object, change: (value: unknown) => unknown): Fields {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, change(value)]));
}

function mapInside(value: unknown, change: (value: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(change);
  if (value instanceof Set) return new Set([...value].map(change));
  if (value instanceof Map)
    return new Map([...value].map((pair) => pair.map(change) as [unknown, unknown]));
  return isPlain(value) ? mapFields(value, change) : value;
}

/**
 * Throws for what would not come back as it was, unless `isLossy`: then an instance of a class
 * is stored as its fields, and a function as nothing.
 */
export function encode(value: unknown, isLossy = false, depth = 0): unknown {
  const inner = (item: unknown): unknown => encode(item, isLossy, depth + 1);
  const isOdd = typeof value === 'function' || typeof value === 'symbol' || depth > 50;
  if (!isOdd && (typeof value !== 'object' || !value)) return value;
  if (!isOdd) {
    if (isPlain(value) || Array.isArray(value) || value instanceof Set || value instanceof Map)
      return mapInside(value, inner);
    if (AS_THEY_ARE.test(Object.prototype.toString.call(value))) return value;
    if (value instanceof FormData) return { [TAG]: 'FormData', entries: [...value] };
    if (isLossy) return depth < 8 ? mapFields(value as object, inner) : undefined;
  }
  if (isLossy) return undefined;
  const what =
    depth > 50
      ? 'a cycle'
      : isObject(value)
        ? `an instance of ${value.constructor?.name}`
        : describe(value);
  const advice =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? ' Put plain data, dates, maps, sets, files or FormData in its input.'
      : '';
  throw new TypeError(
    `The outbox cannot store ${what}, so this write would be lost with the page.${advice} (request-store)`,
  );
}

export function decode(value: unknown): unknown {
  if (!isPlain(value) || value[TAG] !== 'FormData') return mapInside(value, decode);
  const form = new FormData();
  for (const [name, field] of value['entries'] as [string, string][]) form.append(name, field);
  return form;
}

/** Only these parts of an error are kept, so that no header and no request is. */
export function encodeError(error: unknown): unknown {
  if (!isObject(error)) return encode(error, true);
  const { name, message, status, statusText, error: body, fields } = error;
  const parts = {
    name,
    message,
    status,
    statusText,
    fields,
    error: isPlain(body) || typeof body !== 'object' || Array.isArray(body) ? body : undefined,
  };
  return encode(
    pick(parts, (key) => parts[key as keyof typeof parts] !== undefined),
    true,
  );
}

export function decodeError(stored: unknown): unknown {
  if (!isPlain(stored) || !('message' in stored)) return stored;
  const error = Object.assign(new Error('A stored write has failed. (request-store)'), stored);
  return error instanceof ConflictError
    ? Object.setPrototypeOf(error, ConflictError.prototype)
    : error;
}
