// Carries a change over to a value that somebody else has changed too.
import { keyed } from './item-keys';
import { isPlain, isSame, type Path, valueAt, withValueAt } from './paths';

/** The deepest paths at which two values differ. An array is one value. */
export function changedPaths(from: unknown, to: unknown): Path[] {
  if (isSame(from, to)) return [];
  const before = from ?? {};
  // Choosing another owner replaces the object, though both may have the same role.
  if (!isPlain(before) || !isPlain(to) || before['id'] !== to['id']) return [[]];
  return Object.keys({ ...before, ...to }).flatMap((key) =>
    changedPaths(before[key], to[key]).map((path) => [key, ...path]),
  );
}

/** `target`, with the values that `source` has at these paths. */
export function graft(target: unknown, source: unknown, paths: readonly Path[]): unknown {
  return paths.reduce((value, path) => withValueAt(value, path, valueAt(source, path)), target);
}

/** Makes the change that led from `from` to `to` on `onto`. Where both changed a value, `to` wins. */
export function rebase(from: unknown, to: unknown, onto: unknown): unknown {
  return changedPaths(from, to).reduce((value, path) => {
    const [before, mine, theirs] = [from, to, onto].map((one) => valueAt(one, path));
    return withValueAt(value, path, mergeItems(before, mine, theirs)?.items ?? mine);
  }, onto);
}

/** Whether `mine` and `theirs` have changed one value of `base` in different ways. */
export function clashes(base: unknown, mine: unknown, theirs: unknown): boolean {
  return changedPaths(base, mine).some((path) => {
    const [before, own, other] = [base, mine, theirs].map((one) => valueAt(one, path));
    if (isSame(other, before) || isSame(other, own)) return false;
    return mergeItems(before, own, other)?.isClash ?? true;
  });
}

/**
 * The base that makes a conflict of a clash. In a list, only the items that I have changed stay
 * behind, so that a line that they have added is not taken for one of mine.
 */
export function baseOfClash(seen: unknown, mine: unknown, theirs: unknown): unknown {
  return mergeItems(mine, seen, mergeItems(seen, mine, theirs)?.items)?.items ?? seen;
}

/**
 * Merges two changes of a list whose items have ids: I change the quantity of line 1, they add a
 * line 3, and both stay. Without ids there is no telling which item is which.
 */
function mergeItems(
  base: unknown,
  mine: unknown,
  theirs: unknown,
): { readonly items: unknown[]; readonly isClash: boolean } | undefined {
  base ??= [];
  if (!Array.isArray(base) || !Array.isArray(mine) || !Array.isArray(theirs)) return undefined;
  const versions = !isSame(base, theirs) && keyed(base, mine, theirs);
  if (!versions) return undefined;
  const [old, own, other] = versions;

  const shared = (items: Map<unknown, unknown>): number[] =>
    [...items.keys()]
      .filter((key) => own.has(key) && other.has(key))
      .map((key) => [...old.keys()].indexOf(key))
      .filter((place) => place >= 0);
  const isReordered = !isSame(shared(own), shared(old));
  let isClash = isReordered && clashes(shared(old), shared(own), shared(other));

  const merge = (key: unknown): unknown[] => {
    const [before, a, b] = versions.map((items) => items.get(key));
    if (!old.has(key)) return [a ?? b];
    if (a && b) {
      isClash ||= clashes(before, a, b);
      return [rebase(before, a, b)];
    }
    // One of the two has removed it, which clashes with an edit by the other.
    const isEdited = !isSame(before, a ?? b);
    isClash ||= isEdited;
    return a && isEdited ? [a] : [];
  };

  const [lead, rest] = isReordered ? [own, other] : [other, own];
  const order = [...lead.keys()];
  let place = 0;
  for (const key of rest.keys()) {
    const index = order.indexOf(key);
    if (index < 0) order.splice(place++, 0, key);
    else place = index + 1;
  }
  const items = order.flatMap(merge);
  return { items, isClash };
}
