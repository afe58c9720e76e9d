import { isObject, typedLike } from '../rows/values';

const TEMPORARY = /^draft-[a-z\d]{6}~\d+$/;

/** Replaces each temporary id in a value, at any depth. What does not change keeps its identity. */
export function swapIds(
  value: unknown,
  swap: (id: string) => unknown,
  seen: Map<object, unknown> = new Map(),
): unknown {
  if (typeof value === 'string') return TEMPORARY.test(value) ? swap(value) : value;
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) return value;
  // Objects may refer to each other, so each is visited once.
  if (!seen.has(value)) seen.set(value, value).set(value, swapWithin(value, swap, seen));
  return seen.get(value);
}

function swapWithin(
  value: object,
  swap: (id: string) => unknown,
  seen: Map<object, unknown>,
): unknown {
  const isForm = typeof FormData !== 'undefined' && value instanceof FormData;
  const isCollection = isForm || value instanceof Set || value instanceof Map;
  const before = Array.isArray(value)
    ? value
    : isCollection
      ? [...(value as Iterable<unknown>)]
      : Object.entries(value);
  const after = before.map((item) => swapIds(item, swap, seen));
  if (after.every((item, index) => Object.is(item, before[index]))) return value;
  if (isForm) {
    const form = new FormData();
    for (const [name, field] of after as [string, string][]) form.append(name, field);
    return form;
  }
  if (isCollection) return new (value.constructor as new (items: unknown) => unknown)(after);
  return isObject(value)
    ? typedLike(value, Object.fromEntries(after as [string, unknown][]))
    : after;
}

export function temporaryIdsIn(value: unknown): string[] {
  const ids: string[] = [];
  swapIds(value, (id) => (ids.push(id), id));
  return ids;
}
