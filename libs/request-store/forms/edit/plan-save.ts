// Works out the update that saves an edit, and what it leaves of the row's failures.
import type { ɵRowWrite as RowWrite } from 'request-store';
import { ConflictError } from 'request-store/http';
import { ɵcopy as copy } from 'request-store/rx';
import type { FieldEdit } from './edit';
import { concerns, isInConflict, isRefused, messagesOf, partsOf } from './field-status';
import {
  changedFields,
  type Fields,
  isSame,
  mergePatch,
  overlap,
  type Path,
  valueAt,
  withValueAt,
} from './paths';
import { baseOfClash, changedPaths, clashes, graft, rebase } from './rebase';
import type { ShownRow } from './shown-row';

/** By a failure's order: the changes that stay on record, if any do. */
export type Rests = Map<number, Fields | undefined>;

export interface Plan {
  readonly changes: Fields;
  readonly base: Fields | undefined;
  readonly rests: Rests;
}

export function failedUpdates({ failed }: ShownRow): RowWrite[] {
  return failed.filter(({ kind }) => kind === 'update');
}

/** What is left of a failure without some of its parts. */
export function restOf(failed: RowWrite, taken: readonly Path[]): Fields | undefined {
  const left = partsOf(failed).filter((part) => !taken.some((path) => overlap(part, path)));
  return left.length ? (graft({}, failed.changes, left) as Fields) : undefined;
}

/**
 * The parts of a failure that a save of these fields takes over. The title and the note are refused
 * because of the title, and the user corrects it: the note has nothing to wait for, and goes along.
 */
function takenParts(failed: RowWrite, paths: readonly Path[]): Path[] {
  const isAnswered =
    (isRefused(failed) || failed.error instanceof ConflictError) &&
    paths.some((path) => concerns(failed, path));
  return partsOf(failed).filter(
    (part) =>
      paths.some((path) => overlap(part, path)) ||
      (isAnswered && !messagesOf(failed, part).length && !isInConflict(failed, part)),
  );
}

/** Where the user has changed a value that somebody else has changed since, the base stays behind. */
function baseFor(row: ShownRow, { path, from, value, base }: FieldEdit, known: unknown): unknown {
  return changedPaths(from, value).reduce((fields, below) => {
    const at = [...path, ...below];
    const [seen, mine, theirs] = [
      valueAt(base, below),
      valueAt(value, below),
      valueAt(row.base, at),
    ];
    // A write whose answer was lost may have been applied, and then that value is the user's own.
    const isOwn = row.failed.some(
      (failed) =>
        partsOf(failed).some((part) => overlap(part, at)) &&
        isSame(valueAt(failed.changes, at), theirs),
    );
    const isMerged = Array.isArray(seen) && !clashes(seen, mine, theirs);
    return isOwn || isMerged ? fields : withValueAt(fields, at, baseOfClash(seen, mine, theirs));
  }, known);
}

export function planSave(row: ShownRow, fields: readonly FieldEdit[], isDeep: boolean): Plan {
  const intended = row.intended ?? {};
  const paths = fields.map(({ path }) => path);
  const rests: Rests = new Map();
  const unsure: Path[] = [];
  let [next, base]: unknown[] = [intended, row.base];

  for (const failed of failedUpdates(row)) {
    const taken = takenParts(failed, paths);
    if (taken.length) rests.set(failed.order, restOf(failed, taken));
    next = graft(next, row.shown, taken);
    if (row.isStale && !isRefused(failed)) unsure.push(...taken);
  }
  for (const field of fields) {
    const { path, from, value } = field;
    next = withValueAt(next, path, rebase(from, value, valueAt(next, path)));
    base &&= baseFor(row, field, base);
  }

  const diff = (isDeep ? mergePatch : changedFields)(intended, next as Fields);
  // "a" was sent, and its answer lost. The old value has to go too, since the server may hold "a".
  const changes = unsure.reduce((known: unknown, part) => {
    const path = isDeep ? part : part.slice(0, 1);
    if (valueAt(known, path) !== undefined) return known;
    return withValueAt(known, path, valueAt(next, path) ?? null);
  }, diff);
  return { changes: copy(changes) as Fields, base: base as Fields | undefined, rests };
}
