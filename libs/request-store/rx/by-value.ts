type Fields = Readonly<Record<string, unknown>>;

function isPlain(value: unknown): value is Fields {
  return (
    typeof value === 'object' &&
    !!value &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value))
  );
}

function isCollection(value: unknown): value is Iterable<unknown> {
  return value instanceof Set || value instanceof Map;
}

/** Whether two objects have the same keys, with values that pass `same`. */
export function sameFields(
  a: object,
  b: object,
  same: (a: unknown, b: unknown) => boolean = Object.is,
): boolean {
  // No array of keys is made before the first difference, which usually comes early.
  for (const key in a) {
    if (!same((a as Fields)[key], (b as Fields)[key]) || !(key in b)) return false;
  }
  return Object.keys(a).length === Object.keys(b).length;
}

/** Equality by value for plain data, dates, sets and maps. Anything else, or a cycle, equals only itself. */
export function equal(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return +a === +b;
  if (isCollection(a) && isCollection(b)) return equal([...a], [...b], depth);
  const areAlike = (Array.isArray(a) && Array.isArray(b)) || (isPlain(a) && isPlain(b));
  return areAlike && depth < 20 && sameFields(a, b, (x, y) => equal(x, y, depth + 1));
}

/** A copy of all that `equal` compares by value, safe from later changes to the original. */
export function copy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copy);
  if (value instanceof Date || isCollection(value))
    return new (value.constructor as new (from: unknown) => unknown)(value);
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copy(field)]));
}
