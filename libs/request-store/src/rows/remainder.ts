// What is left to send of failed writes, once newer writes have set some of their fields.
import { WRITE } from './marks';
import { nameOf, pathsOf, unwritten } from './patches';
import type { RowState } from './row-state';
import { equal, type Fields, keysOf, pick, withFields } from './values';
import { type Failed, layOver, type Work } from './work';
import { last } from './work-tree';

/** What a `ConflictError` has, and other errors lack. */
interface Conflict {
  readonly ɵwithout?: (names: readonly string[]) => { readonly fields: Fields };
}

/** `entityAfter` gives the row's value after those writes, and `near` is one that costs nothing. */
export function remainder(
  failure: Failed,
  fields: ReadonlySet<string>,
  entityAfter: () => Fields | undefined,
  near?: Fields,
): Failed | undefined {
  const { kind, changes, project, isDeep } = failure;
  if (!changes || failure.isFixed) return failure;
  if (kind === 'create') {
    const entity = entityAfter() ?? {};
    const untouched = unwritten(entity, fields);
    const newer = pick(entity, (key) => !(key in untouched));
    return keysOf(newer).length
      ? { ...failure, changes: withFields(changes, newer), idempotencyKey: undefined }
      : failure;
  }
  const rest = unwritten(changes, fields, isDeep);
  const left = pathsOf(rest, isDeep).length;
  const gone = pathsOf(unwritten(changes, pathsOf(rest, isDeep), isDeep), isDeep);
  if (!gone.length) return failure;
  if (kind === 'update') {
    // A newer value settles its field's conflict, and after the last nothing holds the rest back.
    const conflict = (failure.error as Conflict | undefined)?.ɵwithout?.(gone.map(nameOf));
    const error = conflict ?? failure.error;
    const isDue = conflict && !keysOf(conflict.fields).length;
    return left
      ? { ...failure, changes: rest, idempotencyKey: undefined, error, isDue }
      : undefined;
  }
  // An action that builds on the old value, such as adding a comment, is not undone by a newer
  // value. One that sets the same fields whatever it finds is.
  const buildsOn = (old: Fields): boolean => !!project && !equal(project(old), changes);
  if (left || (near && buildsOn(withFields(near, changes)))) return failure;
  const entity = entityAfter();
  return buildsOn(entity ?? changes) || buildsOn(withFields(entity ?? changes, changes))
    ? failure
    : undefined;
}

/** What a retry of `failures`, which are in order, must send so that it undoes no newer write. */
export function stillWanted(
  state: RowState,
  view: Fields | undefined,
  failures: readonly Failed[],
): Failed[] {
  const writes: Work[] = [];
  // Only what is newer than the oldest of them matters.
  const collect = (work: Work): boolean => work.order < failures[0].order || !writes.push(work);
  if (failures.length) last(state.failures, WRITE, collect);
  if (failures.length) last(state.pending, WRITE, (work) => void collect(work));
  writes.sort((a, b) => a.order - b.order);

  const fields = new Set<string>();
  const hidden: Work[] = [];
  const dropped = new Set<Work>();
  // An action is judged on what the newer failures will leave once they too are retried.
  const entityAfter = (): Fields | undefined =>
    hidden.reduceRight(layOver, view ?? state.confirmed);
  const wanted: Failed[] = [];
  for (const failure of [...failures].reverse()) {
    while ((writes.at(-1)?.order ?? 0) > failure.order) {
      const work = writes.pop() as Work;
      for (const key of pathsOf(work.changes ?? (view && work.project?.(view)), work.isDeep))
        fields.add(key);
      if (!work.isShown && work.kind !== 'delete' && !dropped.has(work)) hidden.push(work);
    }
    const left = remainder(failure, fields, entityAfter, view);
    if (left) wanted.push(left);
    else dropped.add(failure);
  }
  return wanted.reverse();
}
