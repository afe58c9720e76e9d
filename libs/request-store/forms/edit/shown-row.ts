import type { ɵRowWrite as RowWrite, ɵRowWrites as RowWrites } from 'request-store';
import { isRefused, partsOf, startOf } from './field-status';
import { withArrivedIds } from './item-keys';
import { type Fields, isSame, keyOf, overlap, type Path, valueAt, withValueAt } from './paths';
import { baseOfClash, changedPaths, clashes, graft, rebase } from './rebase';

/** A row as a form shows it. */
export interface ShownRow extends RowWrites {
  /** The entity with what its failed updates were to save, so that a failure takes no text away. */
  readonly shown: Fields | undefined;
  /**
   * The server's values that the user knows of. I save "a", and a refresh brings their "b" while
   * "a" is on screen: I have not seen "b", so this still has the value from before.
   */
  readonly base: Fields | undefined;
}

function asArrived(base: unknown, sent: unknown, now: unknown): unknown {
  return changedPaths(base, sent).reduce((value, path) => {
    const [before, mine, theirs] = [base, sent, now].map((one) => valueAt(one, path));
    return withValueAt(value, path, withArrivedIds(before, mine, theirs));
  }, sent);
}

/**
 * I save "a", its answer is lost, and I go back to "t". Against its base, that write changes nothing,
 * so my change shows only against the `lost` value.
 */
function withSetBack(shown: unknown, lost: unknown, start: unknown, mine: unknown): unknown {
  if (lost === undefined) return shown;
  return changedPaths(lost, mine).reduce((value, path) => {
    const [before, base, own, now] = [lost, start, mine, shown].map((one) => valueAt(one, path));
    const isSetBack = isSame(base, own) && (isSame(start, mine) || !clashes(before, own, now));
    return isSetBack ? withValueAt(value, path, rebase(before, own, now)) : value;
  }, shown);
}

/** `theirs`, but for what a failed change has kept from the user's eyes. */
function knownUnder(shown: unknown, seen: unknown, mine: unknown, theirs: unknown): unknown {
  return changedPaths(theirs, shown).reduce((known, path) => {
    const [before, own, other] = [seen, mine, theirs].map((one) => valueAt(one, path));
    return clashes(before, own, other)
      ? withValueAt(known, path, baseOfClash(before, own, other))
      : known;
  }, theirs);
}

/** Without `showsFailed`, a failed change shows only if its operation says `onError: 'keep'`. */
export function showRow(row: RowWrites, showsFailed: boolean): ShownRow {
  const { entity, intended, confirmed, pending, failed, unsure } = row;
  let [shown, base]: unknown[] = [entity, confirmed];
  const earlier = new Map<string, unknown>();
  const isOvertaken = ({ order }: RowWrite, part: Path): boolean =>
    pending.some((later) => later.order > order && partsOf(later).some((p) => overlap(p, part)));

  for (const write of entity && confirmed ? failed : []) {
    for (const part of write.kind === 'update' ? partsOf(write) : []) {
      const mine = valueAt(write.changes, part);
      if (isOvertaken(write, part) || !(showsFailed || isSame(mine, valueAt(entity, part))))
        continue;
      // The user made this change on top of the one that has failed before it.
      const start = earlier.has(keyOf(part)) ? earlier.get(keyOf(part)) : startOf(write, part);
      const now = valueAt(earlier.has(keyOf(part)) ? shown : intended, part);
      const sent = isRefused(write) ? mine : asArrived(start, mine, now);
      const value = withSetBack(rebase(start, sent, now), valueAt(unsure, part), start, mine);
      earlier.set(keyOf(part), mine);
      shown = withValueAt(shown, part, value);
      base = withValueAt(
        base,
        part,
        knownUnder(value, valueAt(write.base, part), mine, valueAt(confirmed, part)),
      );
    }
  }
  for (const write of confirmed ? pending : []) {
    if (write.base) base = graft(base, write.base, partsOf(write));
  }
  return { ...row, shown: shown as Fields | undefined, base: base as Fields | undefined };
}
