// Reads, sets and compares an entity's fields at any depth.
import { ɵequal as equal } from 'request-store/rx';

export type Fields = Readonly<Record<string, unknown>>;

/** The keys from an entity down to one of its fields. */
export type Path = readonly string[];

/** For maps by path. */
export function keyOf(path: Path): string {
  return path.join('\0');
}

/** Whether two paths are the same, or one lies within the other. */
export function overlap(a: Path, b: Path): boolean {
  return a.every((key, depth) => depth >= b.length || key === b[depth]);
}

export function valueAt(entity: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Fields | null | undefined)?.[key], entity);
}

/** A copy with one value replaced. `undefined` takes the key out. */
export function withValueAt(entity: unknown, path: Path, value: unknown): unknown {
  if (!path.length) return value;
  if (valueAt(entity, path) === value) return entity;
  const [key, ...rest] = path;
  const below = withValueAt(valueAt(entity, [key]), rest, value);
  const fields: Record<string, unknown> = { ...(isRecord(entity) && entity), [key]: below };
  if (below === undefined) delete fields[key];
  return likeOriginal(fields, entity);
}

/** Gives a new object the class of the one that it stands for. */
export function likeOriginal(fields: Fields, original: unknown): Fields {
  return isRecord(original) && !isPlain(original)
    ? Object.setPrototypeOf(fields, Object.getPrototypeOf(original))
    : fields;
}

/** A control cannot tell an empty text from a missing value, so neither is a change of the other. */
export function isSame(a: unknown, b: unknown): boolean {
  return equal(a ?? '', b ?? '');
}

export function isPlain(value: unknown): value is Fields {
  return !!value && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** A plain object or an instance of the app's class, and so no array, date, file or map. */
export function isRecord(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** The paths of the leaves of a merge patch. */
export function leavesOf(patch: Fields): Path[] {
  return Object.entries(patch).flatMap(([key, value]) =>
    isPlain(value) ? leavesOf(value).map((path) => [key, ...path]) : [[key]],
  );
}

/** The fields of `next` that differ, each of them whole. JSON has no `undefined`, so `null` clears. */
export function changedFields(entity: Fields, next: Fields): Fields {
  const keys = Object.keys({ ...entity, ...next });
  const changed = keys.filter((key) => !equal(entity[key] ?? null, next[key] ?? null));
  return Object.fromEntries(changed.map((key) => [key, next[key] ?? null]));
}

/** The merge patch (RFC 7396) that makes `next` of `entity`. */
export function mergePatch(entity: Fields, next: Fields): Fields {
  const entries = Object.entries(changedFields(entity, next)).map(([key, to]) => {
    const from = entity[key];
    const isNested =
      isRecord(from) && isRecord(to) && (to.constructor === from.constructor || isPlain(to));
    return [key, isNested ? mergePatch(from, to) : to];
  });
  return Object.fromEntries(entries);
}
