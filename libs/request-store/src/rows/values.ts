import type { Fields } from './row-state';

export { ɵcopy as copy, ɵequal as equal, ɵsameFields as sameFields } from 'request-store/rx';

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
