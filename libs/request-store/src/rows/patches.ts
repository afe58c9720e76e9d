// Changes that go leaf by leaf, as in RFC 7396: plain objects merge, null removes, the rest replaces.
import { equal, type Fields, isPlain, keysOf, merged, typedLike } from './values';

/** Joins the steps of a path. No field's name holds it. */
const STEP = '\0';

/** Entries, so that a field named `__proto__` stays data. */
function revised(fields: Fields, patch: Fields, next: (key: string) => [] | [unknown]): Fields {
  const entries = new Map(Object.entries(fields));
  for (const key of keysOf(patch)) {
    const value = next(key);
    if (value.length) entries.set(key, value[0]);
    else entries.delete(key);
  }
  return Object.fromEntries(entries);
}

function objectAt(fields: Fields, key: string): Fields {
  const value = Object.hasOwn(fields, key) && fields[key];
  return typeof value === 'object' && value && !Array.isArray(value) ? (value as Fields) : {};
}

export function applyPatch(entity: Fields, patch: Fields): Fields {
  const result = revised(entity, patch, (key) => {
    const value = patch[key];
    // JSON leaves an undefined out, so the server will not see it.
    if (value === undefined) return Object.hasOwn(entity, key) ? [entity[key]] : [];
    if (value === null) return [];
    return [isPlain(value) ? applyPatch(objectAt(entity, key), value) : value];
  });
  return typedLike(entity, result);
}

/** One patch that does to `entity` what the two do in turn. */
export function joinPatches(earlier: Fields, later: Fields, entity: Fields): Fields {
  return revised(earlier, later, (key) => {
    const [first, second, old] = [
      Object.hasOwn(earlier, key) ? earlier[key] : undefined,
      later[key],
      objectAt(entity, key),
    ];
    if (!isPlain(second) || first === undefined) return [second === undefined ? first : second];
    // The first took the old object away, which one patch can only say field by field.
    const cleared = Object.fromEntries(keysOf(old).map((name) => [name, null]));
    return [joinPatches(isPlain(first) ? first : cleared, second, old)];
  });
}

/** What changes set: their fields, or if they are deep, the paths of their leaves. */
export function pathsOf(changes: Fields | undefined, isDeep?: boolean): string[] {
  if (!isDeep) return keysOf(changes);
  return Object.entries(changes ?? {}).flatMap(([key, value]) =>
    isPlain(value) ? pathsOf(value, true).map((path) => key + STEP + path) : key,
  );
}

/** The fields in which two entities differ, or with `isDeep`, the paths of the leaves. */
export function differences(
  a: Fields | undefined,
  b: Fields | undefined,
  isDeep?: boolean,
): string[] {
  return keysOf(merged(a, b)).flatMap((key) => {
    const [one, other] = [a?.[key], b?.[key]];
    if (equal(one, other)) return [];
    return isDeep && isPlain(one) && isPlain(other)
      ? differences(one, other, true).map((path) => key + STEP + path)
      : key;
  });
}

/** `entity`, with the value that `source` has at `path`. */
export function withPath(entity: Fields | undefined, source: Fields, path: string): Fields {
  const [key, ...below] = path.split(STEP);
  const [old, value] = [entity?.[key], source[key]];
  const isBranch = below.length && isPlain(old) && isPlain(value);
  return merged(entity, { [key]: isBranch ? withPath(old, value, below.join(STEP)) : value });
}

/** A path as a `ConflictError` spells it. */
export function nameOf(path: string): string {
  return path.replaceAll(STEP, '.');
}

/** The changes that none of `paths` has overwritten. */
export function unwritten(changes: Fields, paths: Iterable<string>, isDeep?: boolean): Fields {
  const written = [...paths];
  return revised(changes, changes, (key) => {
    const value = changes[key];
    const below = written.flatMap((path) =>
      path.startsWith(key + STEP) ? path.slice(key.length + 1) : [],
    );
    if (written.includes(key)) return [];
    if (!below.length) return [value];
    const rest = isDeep && isPlain(value) ? unwritten(value, below, true) : {};
    return keysOf(rest).length ? [rest] : [];
  });
}
