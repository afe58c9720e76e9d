// Pure transitions for a row's own work: dispatched, sent, then confirmed, failed or dropped.
import { ANY, CREATE, markOf, marksOfFields, READ, SENT } from './marks';
import { pathsOf, unwritten } from './patches';
import { remainder } from './remainder';
import { copyOf, type NextState, NONE, type RowState } from './row-state';
import {
  addDetails,
  type CompareVersions,
  type Cover,
  lose,
  replace,
  stillAssumed,
} from './server-values';
import { type Fields, keysOf, merged, pick, withFields } from './values';
import { type Failed, layOver, type Pending } from './work';
import { all, at, put, revise, type WorkTree } from './work-tree';

/** What an answer says of its row. With neither field, the answer was empty. */
export interface Saved extends Cover {
  readonly entity?: Fields;
  /** What `patch` made of the answer. */
  readonly fields?: Fields;
}

/** How far ahead the work of a second row moves, each time that it is taken over. */
const AHEAD = 4e12;
const MOST_AHEAD = 4e15;

export function workOf({ pending }: RowState, order: number): Pending {
  let work = at(pending, order);
  for (let place = order; !work && place > -MOST_AHEAD;) work = at(pending, (place -= AHEAD));
  return work as Pending;
}

function withPending(state: RowState, pending: WorkTree<Pending>): NextState {
  const next = copyOf(state);
  next.pending = pending;
  next.isSlow &&= !!pending;
  return next;
}

export function enqueue(state: RowState, work: Pending): RowState {
  return withPending(state, put(state.pending, work.place, work));
}

export function amend(state: RowState, order: number, patch: Partial<Pending>): RowState {
  return enqueue(state, Object.assign({}, workOf(state, order), patch));
}

export function drop(state: RowState, order: number): NextState {
  return withPending(state, put(state.pending, workOf(state, order).place));
}

export function dismiss(state: RowState, failures: readonly Failed[]): RowState {
  return { ...state, failures: revise(state.failures, failures, () => undefined) };
}

/** Takes over the work of a second row of the same entity. That may be under way, so it goes first. */
export function takeOver(state: RowState, other: RowState): NextState {
  const next = copyOf(state);
  for (const work of all(other.pending, ANY)) {
    const place = work.place - AHEAD;
    next.pending = put(next.pending, place, { ...work, place });
  }
  for (const failure of all(other.failures, ANY))
    next.failures = put(next.failures, failure.place, failure);
  next.staleAt = Math.max(state.staleAt, other.staleAt);
  return next;
}

function markSucceeded({ succeeded }: RowState, operation: string): readonly string[] {
  if (succeeded.at(-1) === operation) return succeeded;
  return [...succeeded.filter((name) => name !== operation), operation];
}

/** Ends a call. Of a read, only the newest result is kept. */
function finish(state: RowState, order: number, operation: string): NextState {
  const next = drop(state, order);
  next.failures = revise(state.failures, all(state.failures, READ), (failure) =>
    failure.operation === operation ? undefined : failure,
  );
  return next;
}

/** Ends a read whose answer has been applied. */
export function finishRead(state: RowState, { order, operation }: Pending): RowState {
  const next = finish(state, order, operation);
  next.succeeded = markSucceeded(state, operation);
  return next;
}

export function fail(state: RowState, failure: Failed): RowState {
  const { order, operation } = failure;
  const { overwritten } = workOf(state, order);
  const left = overwritten
    ? remainder(failure, new Set(overwritten), () => state.confirmed)
    : failure;
  const next = finish(state, order, operation);
  if (!left) return next;
  next.failures = put(next.failures, order, left);
  next.succeeded = state.succeeded.filter((name) => name !== operation);
  return next;
}

/** Known to be deleted, rather than not read yet. */
function isGone({ confirmed, assumed, freshAt }: RowState): boolean {
  return !confirmed && !assumed && freshAt > 0;
}

/** A write succeeded at `now`. */
export function confirm(
  before: RowState,
  work: Pending,
  input: unknown,
  { entity, fields, kept, isWhole }: Saved,
  now: number,
  compare: CompareVersions,
): RowState {
  const { order, operation, kind, changes, overwritten } = work;
  let state = drop(before, order);
  state.freshAt = now;
  state.succeeded = markSucceeded(before, operation);
  if (kind === 'delete') return { ...lose(state, now), failures: undefined };

  const { confirmed } = state;
  const newer = entity ? compare(entity, confirmed) : 0;
  const applied = (): Fields | undefined => layOver(confirmed, work);
  if (entity && (newer > 0 || (!newer && !overwritten))) {
    // The answer may lack details that this write has changed.
    if (confirmed && state.details.length) state.confirmed = applied();
    state.confirmed = replace(state, withFields(entity, kept));
    state.isWhole ||= !!isWhole;
    state.assumed = kept && stillAssumed(merged(state.assumed, changes), entity, kept, compare);
  } else if (!newer && (confirmed || (!overwritten && (kind === 'create' || !isGone(before))))) {
    const patched = fields && unwritten(fields, overwritten ?? NONE);
    const result = (state.confirmed =
      confirmed && kind === 'create' ? withFields(confirmed, changes) : applied());
    const set = work.isDeep ? pick(result ?? {}, (key) => key in (changes as Fields)) : changes;
    state.assumed = merged(state.assumed, set, patched);
    if (patched) state = addDetails(state, patched);
  } else if (entity && confirmed && state.staleAt && state.assumed && changes && !overwritten) {
    // The row's higher version does not vouch for fields that came without one.
    const unvouched = pick(entity, (key) => key in changes && key in (state.assumed as Fields));
    state.confirmed = withFields(confirmed, unvouched);
    state.assumed = merged(state.assumed, unvouched);
  }
  if (state.pending || state.failures) overwrite(state, work, input, fields);
  return state;
}

/** Takes the fields that a write has saved out of the older work that is still around. */
export function overwrite(
  state: NextState,
  work: Pending,
  input?: unknown,
  patched?: Fields,
): void {
  const { pending, failures, confirmed } = state;
  const written = [...pathsOf(work.changes, work.isDeep), ...keysOf(patched)];
  const behind = [...all(pending, SENT, work.place), ...all(pending, READ)];
  state.pending = revise(pending, behind, (other) =>
    other.phase === 'queued' || (other.kind !== 'read' && other.order > work.order)
      ? other
      : {
          ...other,
          overwritten: [...new Set([...(other.overwritten ?? NONE), ...written])],
          changes: other.changes && unwritten(other.changes, written, other.isDeep),
        },
  );
  const marks =
    marksOfFields(merged(work.changes, patched)) |
    CREATE |
    (work.kind === 'action' ? markOf(work.operation) : 0);
  const fields = new Set(written);
  // Another tab's edit of a draft can fail while that draft is being retried, and is no older for it.
  const editsDraft = (failure: Failed): boolean =>
    work.kind === 'create' && failure.kind !== 'create' && !failure.base.entity;
  const older = all(failures, marks, work.order).filter((failure) => !editsDraft(failure));
  state.failures = revise(failures, older, (failure) =>
    failure.operation === work.operation && failure.isReplacedBy(input)
      ? undefined
      : remainder(failure, fields, () => confirmed),
  );
}
