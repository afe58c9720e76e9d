// Pure transitions for what the server says about a row.
import { SENT } from './marks';
import { copyOf, NONE, type RowState } from './row-state';
import { equal, type Fields, keysOf, pick } from './values';
import { all, revise } from './work-tree';

/** Above 0 if `a` is the newer version, 0 if the same, below 0 if older, NaN if there is no telling. */
export type CompareVersions = (a: Fields, b: Fields | undefined) => number;

/** Takes a whole entity as confirmed. An equal one keeps its identity, so that no reader wakes. */
export function replace(state: RowState, entity: Fields): Fields {
  const { confirmed, details } = state;
  const next =
    confirmed && details.length
      ? { ...pick(confirmed, (key) => details.includes(key)), ...entity }
      : entity;
  return confirmed && equal(confirmed, next) ? confirmed : next;
}

/** A whole entity from a read that began at `since`. */
export function see(
  state: RowState,
  entity: Fields,
  since: number,
  compare: CompareVersions,
): RowState {
  const newer = compare(entity, state.confirmed);
  if (since > state.freshAt) {
    const next = copyOf(state);
    if (since > state.staleAt) next.staleAt = 0;
    if (newer < 0) return next;
    next.confirmed = replace(state, entity);
    next.freshAt = since;
    next.assumed = undefined;
    return next;
  }
  // The read is older than what the row knows. It counts only with a higher version, or as the
  // first value of a row that was written before it was ever read.
  const { confirmed, assumed, freshAt, staleAt } = state;
  if (!(confirmed ? newer > 0 : assumed)) return state;
  // Where the higher version differs from a write, there is no telling which of the two came last.
  const differs = (key: string): boolean => key in entity && !equal(entity[key], assumed?.[key]);
  return {
    ...state,
    confirmed: replace(state, { ...entity, ...assumed }),
    staleAt: confirmed && keysOf(assumed).some(differs) ? Math.max(staleAt, freshAt) : staleAt,
  };
}

/** Merges part of an entity, and remembers which of its fields whole entities do not carry. */
export function addDetails(state: RowState, fields: Fields): RowState {
  const { confirmed } = state;
  if (!confirmed) return state;
  const details = [...state.details, ...keysOf(fields).filter((key) => !(key in confirmed))];
  return { ...state, details, confirmed: replace(state, { ...confirmed, ...fields }) };
}

/** Part of an entity from a read that began at `since`; `written` was confirmed meanwhile. */
export function seeDetails(
  state: RowState,
  fields: Fields,
  since: number,
  written: readonly string[],
): RowState {
  const { confirmed = {}, details, freshAt } = state;
  const isSafe = (key: string): boolean =>
    !written.includes(key) && (since > freshAt || !(key in confirmed) || details.includes(key));
  return addDetails(state, pick(fields, isSafe));
}

/** The server no longer has the row, as of `since`. Answers still on their way cannot revive it. */
export function lose(state: RowState, since: number): RowState {
  return {
    ...state,
    confirmed: undefined,
    freshAt: since,
    assumed: undefined,
    details: NONE,
    staleAt: 0,
    pending: revise(state.pending, all(state.pending, SENT), (work) => ({
      ...work,
      overwritten: work.overwritten ?? NONE,
    })),
  };
}

export function comparing(
  version: ((entity: Fields) => number | string | Date | undefined) | undefined,
): CompareVersions {
  return (a, b) => {
    try {
      // Any comparison with a missing version is false.
      const [first, second] = b && version ? [version(a) ?? NaN, version(b) ?? NaN] : [NaN, NaN];
      return first > second ? 1 : first < second ? -1 : first >= second ? 0 : NaN;
    } catch {
      return NaN;
    }
  };
}
