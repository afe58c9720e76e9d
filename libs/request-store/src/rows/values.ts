export { ɵcopy as copy, ɵequal as equal, ɵsameFields as sameFields } from 'request-store/rx';

/** An entity, or part of one, where its type no longer matters. */
export type Fields = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object literal, and so neither an array, a date nor an instance of the app's class. */
export function isPlain(value: unknown): value is Fields {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** A value that some servers leave out: null, or an empty text, array or object. */
export function isEmpty(value: unknown): boolean {
  if (Array.isArray(value) || isPlain(value)) return !Object.keys(value).length;
  return value === undefined || value === null || value === '';
}

/** Gives a new object the class of the entity that it stands for. */
export function typedLike(entity: Fields, copy: Fields): Fields {
  const type = Object.getPrototypeOf(entity);
  return type === Object.prototype ? copy : Object.setPrototypeOf(copy, type);
}

/** An entity of the same class, with some fields set. */
export function withFields(entity: Fields, fields: Fields | undefined): Fields {
  return fields ? typedLike(entity, merged(entity, fields)) : entity;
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

export function areSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}
