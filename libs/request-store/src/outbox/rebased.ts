import { equal, type Fields, keysOf, merged, omit, pick } from '../rows/values';

/** Makes the change that led from `from` to `to` on another value, field by field. */
export function rebased(from: Fields, to: Fields, other: Fields): Fields {
  const removed = keysOf(from).filter((key) => !(key in to));
  const changed = pick(to, (key) => !(key in from) || !equal(from[key], to[key]));
  return merged(omit(other, removed), changed);
}
