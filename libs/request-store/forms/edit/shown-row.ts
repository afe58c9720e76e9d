import type { ɵRowWrite as RowWrite, ɵRowWrites as RowWrites } from 'request-store';
import { partsOf, startOf } from './field-status';
import { type Fields, isSame, overlap, type Path, valueAt, withValueAt } from './paths';
import { changedPaths, clashes, graft, rebase } from './rebase';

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

/** Without `showsFailed`, a failed change shows only if its operation says `onError: 'keep'`. */
export function showRow(row: RowWrites, showsFailed: boolean): ShownRow {
  const { entity, intended, confirmed, pending, failed } = row;
  let [shown, base]: unknown[] = [entity, confirmed];
  const isOvertaken = ({ order }: RowWrite, part: Path): boolean =>
    pending.some((later) => later.order > order && partsOf(later).some((p) => overlap(p, part)));

  for (const write of entity && confirmed ? failed : []) {
    for (const part of write.kind === 'update' ? partsOf(write) : []) {
      const mine = valueAt(write.changes, part);
      if (isOvertaken(write, part) || !(showsFailed || isSame(mine, valueAt(entity, part))))
        continue;
      const value = rebase(startOf(write, part), mine, valueAt(intended, part));
      const [seen, theirs] = [write.base, confirmed].map((one) => valueAt(one, part));
      const unseen = changedPaths(theirs, value).filter((path) =>
        clashes(valueAt(seen, path), valueAt(mine, path), valueAt(theirs, path)),
      );
      shown = withValueAt(shown, part, value);
      base = withValueAt(base, part, graft(theirs, seen, unseen));
    }
  }
  for (const write of confirmed ? pending : []) {
    if (write.base) base = graft(base, write.base, partsOf(write));
  }
  return { ...row, shown: shown as Fields | undefined, base: base as Fields | undefined };
}
