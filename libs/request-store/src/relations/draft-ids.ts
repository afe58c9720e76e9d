import { isTemporaryId } from '../rows/row';
import { type Fields, isObject, typedLike } from '../rows/values';

/** An input, its `changes`, and two levels below. */
const SHALLOW = 4;
/** Far deeper than data goes. An input may also hold a service, whose graph would overflow the stack. */
const DEEPEST = 500;

/** Replaces each temporary id in a value, at any depth. What does not change keeps its identity. */
export function swapIds(
  value: unknown,
  swap: (id: string) => unknown,
  seen: Map<object, unknown> = new Map(),
  depth = 0,
): unknown {
  if (typeof value === 'string') return isTemporaryId(value) ? swap(value) : value;
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || depth > DEEPEST)
    return value;
  // Objects may refer to each other, so each is visited once.
  if (!seen.has(value))
    seen.set(value, value).set(
      value,
      swapWithin(value, (item) => swapIds(item, swap, seen, depth + 1)),
    );
  return seen.get(value);
}

function swapWithin(value: object, swapItem: (item: unknown) => unknown): unknown {
  const isForm = typeof FormData !== 'undefined' && value instanceof FormData;
  const isCollection = isForm || value instanceof Set || value instanceof Map;
  const before = Array.isArray(value)
    ? value
    : isCollection
      ? [...(value as Iterable<unknown>)]
      : Object.entries(value);
  const after = before.map(swapItem);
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

/** Rules out the usual input, which is plain and shallow, without copying any of it. */
function mayHoldIds(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || !value) return isTemporaryId(value);
  if (!depth || (value.constructor !== Object && !Array.isArray(value))) return true;
  for (const key in value)
    if (isTemporaryId(key) || mayHoldIds((value as Fields)[key], depth - 1)) return true;
  return false;
}

export function temporaryIdsIn(value: unknown): string[] {
  const ids: string[] = [];
  if (mayHoldIds(value, SHALLOW)) swapIds(value, (id) => (ids.push(id), id));
  return ids;
}
