export { ɵcopy as copy, ɵequal as equal, ɵsameFields as sameFields } from 'request-store/rx';

/** An entity, or part of one, where its type no longer matters. */
export type Fields = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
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

/**
 * `{ ...a, ...b }` for hot paths: Angular's build turns a spread into a far slower loop.
 * Only a spread copies a field named `__proto__` as data.
 */
export function merged(a?: Fields, b?: Fields, c?: Fields): Record<string, unknown> {
  return isOdd(a) || isOdd(b) || isOdd(c) ? { ...a, ...b, ...c } : Object.assign({}, a, b, c);
}

function isOdd(fields: Fields | undefined): boolean {
  return !!fields && Object.hasOwn(fields, '__proto__');
}
