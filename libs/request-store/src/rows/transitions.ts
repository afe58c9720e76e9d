// Pure transitions for a row's own work: dispatched, sent, then confirmed, failed or dropped.
import {
  copyOf,
  type Failed,
  type Fields,
  isWrite,
  NONE,
  type Pending,
  type RowState,
} from './row-state';
import { addDetails, type CompareVersions, lose, replace } from './server-values';
import { equal, keysOf, merged, omit, pick, sameFields } from './values';

/** A successful answer, once it has been checked. */
export interface Answer {
  /** What the caller gets. */
  readonly value: unknown;
  readonly entity?: Fields;
  /** What `patch` made of the answer. */
  readonly fields?: Fields;
}

function without<T>(list: readonly T[], drop: (item: T) => boolean): readonly T[] {
  if (!list.length) return list;
  const rest = list.filter((item) => !drop(item));
  return rest.length === list.length ? list : rest.length ? rest : NONE;
}

export function workOf(state: RowState, order: number): Pending {
  return state.pending.find((work) => work.order === order) as Pending;
}

function withPending(state: RowState, pending: readonly Pending[]): ReturnType<typeof copyOf> {
  const next = copyOf(state);
  next.pending = pending;
  next.isSlow &&= pending.length > 0;
  return next;
}

export function enqueue(state: RowState, work: Pending): RowState {
  return withPending(state, state.pending.length ? state.pending.concat(work) : [work]);
}

export function amend(state: RowState, order: number, patch: Partial<Pending>): RowState {
  const change = (work: Pending): Pending =>
    work.order === order ? Object.assign({}, work, patch) : work;
  return withPending(state, state.pending.map(change));
}

export function drop(state: RowState, order: number): ReturnType<typeof copyOf> {
  return withPending(
    state,
    without(state.pending, (work) => work.order === order),
  );
}

export function dismiss(state: RowState, which: (failure: Failed) => boolean): RowState {
  return { ...state, failures: without(state.failures, which) };
}

function markSucceeded({ succeeded }: RowState, operation: string): readonly string[] {
  if (succeeded.at(-1) === operation) return succeeded;
  return [...succeeded.filter((name) => name !== operation), operation];
}

/** Ends a read whose answer has been applied. */
export function finishRead(state: RowState, { order, operation }: Pending): RowState {
  return {
    ...dismiss(drop(state, order), (failure) => failure.operation === operation),
    succeeded: markSucceeded(state, operation),
  };
}

/** What is left of a failed write once newer writes have set `fields`. */
export function remainder(
  failure: Failed,
  fields: readonly string[],
  entity: Fields | undefined,
): Failed | undefined {
  const { kind, changes, project } = failure;
  if (!changes) return failure;
  if (kind === 'create') {
    const newer = pick(entity ?? {}, (key) => fields.includes(key));
    return keysOf(newer).length
      ? { ...failure, changes: { ...changes, ...newer }, idempotencyKey: undefined }
      : failure;
  }
  const rest = omit(changes, fields);
  const left = keysOf(rest).length;
  if (left === keysOf(changes).length) return failure;
  if (kind === 'update')
    return left ? { ...failure, changes: rest, idempotencyKey: undefined } : undefined;
  // An action that builds on the old value, such as adding a comment, is not undone by a newer
  // value. One that sets the same fields whatever it finds is.
  const isAbsolute =
    !project ||
    [entity ?? changes, { ...entity, ...changes }].every((old) => equal(project(old), changes));
  return !left && isAbsolute ? undefined : failure;
}

export function fail(state: RowState, failure: Failed): RowState {
  const { order, operation } = failure;
  const outrun = workOf(state, order).outrun;
  const left = outrun ? remainder(failure, outrun, state.confirmed) : failure;
  const others = without(state.failures, (old) => !isWrite(old) && old.operation === operation);
  return {
    ...drop(state, order),
    failures: left ? [...others, left].sort((a, b) => a.order - b.order) : others,
    succeeded: left ? without(state.succeeded, (name) => name === operation) : state.succeeded,
  };
}

/** Known to be deleted, rather than not read yet. */
function isGone({ confirmed, unechoed, freshAt }: RowState): boolean {
  return !confirmed && !unechoed && freshAt > 0;
}

/** A write succeeded at `now`. */
export function confirm(
  before: RowState,
  work: Pending,
  input: unknown,
  { entity, fields }: Answer,
  now: number,
  compare: CompareVersions,
): RowState {
  const { order, operation, kind, changes, outrun } = work;
  let state = drop(before, order);
  state.freshAt = now;
  state.succeeded = markSucceeded(before, operation);
  if (kind === 'delete') return { ...lose(state, now), failures: NONE };

  const newer = entity ? compare(entity, state.confirmed) : 0;
  if (entity && (newer > 0 || (!newer && !outrun))) {
    // The answer may lack details that this write has changed.
    if (state.confirmed && state.details.length) state.confirmed = merged(state.confirmed, changes);
    state.confirmed = replace(state, entity);
    state.unechoed = undefined;
  } else if (!newer && (state.confirmed || (!outrun && (kind === 'create' || !isGone(before))))) {
    const confirmed = state.confirmed
      ? merged(state.confirmed, changes)
      : kind === 'create'
        ? changes
        : undefined;
    const patched = fields && omit(fields, outrun ?? NONE);
    state.confirmed = confirmed;
    state.unechoed = merged(merged(state.unechoed ?? {}, changes), patched);
    if (patched) state = addDetails(state, patched);
  }
  if (!state.pending.length && !state.failures.length) return state;

  const written = [...keysOf(changes), ...keysOf(fields)];
  const pending = state.pending.map((other): Pending => {
    const isBehind = other.phase !== 'queued' && (!isWrite(other) || other.order < order);
    if (!isBehind) return other;
    const fieldsLost = [...(other.outrun ?? NONE), ...written];
    return { ...other, outrun: fieldsLost, changes: other.changes && omit(other.changes, written) };
  });
  const failures = state.failures.flatMap((failure) => {
    if (failure.order > order) return failure;
    if (failure.operation === operation && failure.isReplacedBy(input)) return [];
    return remainder(failure, written, state.confirmed) ?? [];
  });
  return {
    ...state,
    pending,
    failures: sameFields(failures, state.failures) ? state.failures : failures,
  };
}
