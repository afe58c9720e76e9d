import { isObject, typedLike } from '../rows/values';

const TEMPORARY = /^draft-[a-z\d]{6}-\d+$/;

/** Replaces each temporary id in a value, at any depth. What does not change keeps its identity. */
export function swapIds(
  value: unknown,
  swap: (id: string) => unknown,
  path: unknown[] = [],
): unknown {
  if (typeof value === 'string') return TEMPORARY.test(value) ? swap(value) : value;
  if (typeof value !== 'object' || !value || path.includes(value) || ArrayBuffer.isView(value))
    return value;
  const isForm = typeof FormData !== 'undefined' && value instanceof FormData;
  const isCollection = isForm || value instanceof Set || value instanceof Map;
  const before = Array.isArray(value)
    ? value
    : isCollection
      ? [...(value as Iterable<unknown>)]
      : Object.entries(value);
  const inner = [...path, value];
  const after = before.map((item) => swapIds(item, swap, inner));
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
