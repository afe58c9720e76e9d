// Tells which items of a list's versions are the same one.
import { isPlain, isRecord, isSame, valueAt } from './paths';

type Items = readonly unknown[];

const idOf = (item: unknown): unknown => valueAt(item, ['id']) ?? undefined;
const lacksId = (item: unknown): item is object => isPlain(item) && idOf(item) === undefined;

function newIn(items: Items, base: Items): unknown[] {
  const known = new Set<unknown>(base.map(idOf).filter((id) => id !== undefined));
  return items.filter((item) => !known.has(idOf(item)));
}

/** Whether `other` has all the fields of `item`, its id aside. */
function covers(other: unknown, item: unknown): boolean {
  return Object.entries(item ?? {}).every(
    ([key, value]) => key === 'id' || isSame(value, valueAt(other, [key])),
  );
}

function take(items: unknown[], test: (item: unknown) => boolean): unknown {
  const index = items.findIndex(test);
  return index < 0 ? undefined : items.splice(index, 1)[0];
}

/** For each item, takes the one with its fields out of `others`. */
function takeMatches(items: Items, others: unknown[]): unknown[] {
  return items.map((item) => take(others, (one) => covers(one, item)));
}

/**
 * Each version's items by a key that they share, or undefined for a list without ids. I save a new
 * line and type on in it, and the answer gives it an id: that is one line in all three versions.
 */
export function keyed(
  base: Items,
  mine: Items,
  theirs: Items,
): Map<unknown, unknown>[] | undefined {
  const hasIds = [...base, ...theirs].some((item) => idOf(item) !== undefined);
  if (!hasIds || ![...base, ...mine, ...theirs].every(isRecord)) return undefined;
  const keys = new Map<unknown, unknown>();
  const added = newIn(theirs, base);
  // A line that is sent again without its id comes back with another.
  for (const item of newIn(base, theirs).filter((one) => !lacksId(one))) {
    const hasFields = Object.keys(item ?? {}).length > 1;
    const isAgain = (one: unknown): boolean =>
      covers(item, one) && (lacksId(one) || (hasFields && covers(one, item)));
    keys.set(take(added, isAgain), idOf(item));
  }
  const unsaved = base.filter(lacksId);
  // A new line of mine that differs has been edited. One of the server's may be somebody else's.
  const answers = takeMatches(unsaved, added);
  const own = mine.filter(lacksId);
  const edits = takeMatches(unsaved, own).map((match) => match ?? own.shift());
  unsaved.forEach((item, index) => {
    const key = idOf(answers[index]) ?? item;
    for (const version of [item, answers[index], edits[index]]) keys.set(version, key);
  });
  const lists = [base, mine, theirs];
  const versions = lists.map(
    (items) => new Map(items.map((item) => [keys.get(item) ?? idOf(item) ?? {}, item])),
  );
  return versions.every(({ size }, index) => size === lists[index].length) ? versions : undefined;
}

/** The answer to `sent` was lost, and a read has brought `now`. The new lines that arrived get their ids. */
export function withArrivedIds(base: unknown, sent: unknown, now: unknown): unknown {
  if (!Array.isArray(sent) || !Array.isArray(now)) return sent;
  const added = newIn(now, Array.isArray(base) ? base : []);
  return sent.map((item) => (lacksId(item) && take(added, (one) => covers(one, item))) || item);
}
