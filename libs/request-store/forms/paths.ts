// Reads, sets and compares an entity's fields at any depth.
import { ɵequal as equal } from 'request-store/rx';

export type Fields = Readonly<Record<string, unknown>>;

/** The keys from an entity down to one of its fields. */
export type Path = readonly string[];

export function valueAt(entity: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Fields | null | undefined)?.[key], entity);
}

export function withValueAt(entity: unknown, [key, ...rest]: Path, value: unknown): Fields {
  const below = rest.length ? withValueAt(valueAt(entity, [key]), rest, value) : value;
  return { ...(entity as Fields | undefined), [key]: below };
}

/** A control cannot tell an empty text from a missing value, so neither is a change of the other. */
export function isSame(a: unknown, b: unknown): boolean {
  return equal(a ?? '', b ?? '');
}

function isPlain(value: unknown): value is Fields {
  return !!value && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** The fields of `next` that differ, each of them whole. */
export function changedFields(entity: Fields, next: Fields): Fields {
  return Object.fromEntries(Object.entries(next).filter(([key, to]) => !equal(entity[key], to)));
}

/** The merge patch (RFC 7396) that makes `next` of `entity`. */
export function mergePatch(entity: Fields, next: Fields): Fields {
  const entries = Object.keys({ ...entity, ...next }).flatMap((key): [string, unknown][] => {
    const [from, to] = [entity[key], next[key] ?? null];
    if (equal(from ?? null, to)) return [];
    const isNested = isPlain(to) && typeof from === 'object' && !!from && !Array.isArray(from);
    return [[key, isNested ? mergePatch(from as Fields, to) : to]];
  });
  return Object.fromEntries(entries);
}
