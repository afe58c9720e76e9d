import type { Fields } from './row-state';

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isPlain(value: unknown): value is Fields {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** Whether two objects have the same keys, with values that pass `same`. */
export function sameFields(
  a: object,
  b: object,
  same: (a: unknown, b: unknown) => boolean = Object.is,
): boolean {
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && same((a as Fields)[key], (b as Fields)[key]))
  );
}

/** Equality by value for JSON-like data and dates. Anything else, or a cycle, is equal only to itself. */
export function equal(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return +a === +b;
  const areAlike = (Array.isArray(a) && Array.isArray(b)) || (isPlain(a) && isPlain(b));
  return areAlike && depth < 20 && sameFields(a, b, (x, y) => equal(x, y, depth + 1));
}

export function pick(fields: Fields, keep: (key: string) => boolean): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => keep(key)));
}

export function omit(fields: Fields, keys: readonly string[]): Fields {
  return pick(fields, (key) => !keys.includes(key));
}

export function keysOf(fields: Fields | undefined): string[] {
  return fields ? Object.keys(fields) : [];
}
