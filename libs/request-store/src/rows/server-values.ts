// Pure transitions for what the server says about a row.
import { SENT, WRITE } from './marks';
import { unwritten } from './patches';
import { copyOf, mayLag, NONE, type RowState } from './row-state';
import { equal, type Fields, isEmpty, keysOf, merged, pick, typedLike, withFields } from './values';
import { all, has, revise } from './work-tree';

/** Above 0 if `a` is the newer version, 0 if the same, below 0 if older, NaN if there is no telling. */
export type CompareVersions = (a: Fields, b: Fields | undefined) => number;

/** What an entity's missing fields mean for its row. */
export interface Cover {
  /** The row's fields that it does not speak for. */
  readonly kept?: Fields;
  readonly isWhole?: boolean;
  /** Only a read can tell whether the server still has those fields. */
  readonly isUnsure?: boolean;
  /** A doubt that the row is in may be about those fields, and so is left to a read by id. */
  readonly leavesDoubt?: boolean;
}

/** Takes a whole entity as confirmed. An equal one keeps its identity, so that no reader wakes. */
export function replace(state: RowState, entity: Fields): Fields {
  const { confirmed, details } = state;
  const next =
    confirmed && details.length
      ? typedLike(
          entity,
          merged(
            pick(confirmed, (key) => details.includes(key)),
            entity,
          ),
        )
      : entity;
  return confirmed && equal(confirmed, next) ? confirmed : next;
}

/** Whether an entity has the values that a write gave its row. */
function shows(entity: Fields, fields: Fields | undefined): boolean {
  // A server may leave out an empty value, and some count false and 0 as empty.
  const isLeftOut = (a: unknown, b: unknown): boolean => a === undefined && (!b || isEmpty(b));
  const isShown = ([key, value]: [string, unknown]): boolean =>
    equal(entity[key], value) || isLeftOut(entity[key], value) || isLeftOut(value, entity[key]);
  return !!fields && Object.entries(fields).every(isShown);
}

/** What is still assumed once the row has taken an entity that does not speak for `kept`. */
export function stillAssumed(
  assumed: Fields | undefined,
  sent: Fields,
  kept: Fields,
  compare: CompareVersions,
): Fields | undefined {
  const entity = withFields(sent, kept);
  // The row keeps an old version, which cannot vouch for the fields that came without one.
  const lacksVersion = compare(entity, entity) === 0 && compare(sent, sent) !== 0;
  const left = merged(
    assumed && pick(kept, (key) => key in assumed),
    lacksVersion ? sent : undefined,
  );
  return keysOf(left).length ? left : undefined;
}

/** An entity from a read that began at `since`. */
export function see(
  state: RowState,
  sent: Fields,
  { kept, isWhole, isUnsure, leavesDoubt }: Cover,
  since: number,
  compare: CompareVersions,
): RowState {
  const entity = withFields(sent, kept);
  const newer = compare(sent, state.confirmed);
  if (since > state.freshAt) {
    const next = copyOf(state);
    const lag = mayLag(state, since) ? state.lag : undefined;
    // A summary that lacks the written fields may be behind in its others.
    const isBlind =
      lag &&
      !lag.isAccepted &&
      keysOf(kept).some((key) => key in (lag.fields ?? {})) &&
      !equal(entity, state.confirmed);
    if (lag && (isBlind || !shows(entity, lag.fields)) && !(newer > 0 && !state.assumed)) {
      // Behind the write, or ahead of it: a read after the wait will tell.
      next.confirmed ??= lag.fields && withFields(entity, lag.fields);
      next.staleAt ||= since;
      return next;
    }
    // The answer to a write that is under way may still come from before the accepted one.
    if (
      lag?.isAccepted &&
      !has(state.pending, WRITE) &&
      keysOf(lag.fields).every((key) => !(kept && key in kept))
    )
      next.lag = undefined;
    if (since > state.staleAt && !mayLag(next, since) && !leavesDoubt) next.staleAt = 0;
    if (newer < 0) return next;
    next.confirmed = replace(state, entity);
    next.freshAt = since;
    next.isWhole = isWhole ?? (state.isWhole && next.confirmed === state.confirmed);
    next.assumed = kept && stillAssumed(state.assumed, sent, kept, compare);
    if (isUnsure) next.staleAt = since;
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
    confirmed: replace(state, withFields(entity, assumed)),
    staleAt:
      isUnsure || (confirmed && keysOf(assumed).some(differs))
        ? Math.max(staleAt, freshAt)
        : staleAt,
  };
}

/** Merges part of an entity, and remembers which of its fields whole entities do not carry. */
export function addDetails(state: RowState, fields: Fields): RowState {
  const { confirmed } = state;
  if (!confirmed) return state;
  const details = [...state.details, ...keysOf(fields).filter((key) => !(key in confirmed))];
  return { ...state, details, confirmed: replace(state, withFields(confirmed, fields)) };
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
    since > freshAt || !(key in confirmed) || details.includes(key);
  return addDetails(state, pick(unwritten(fields, written), isSafe));
}

/** The server no longer has the row, as of `since`. Answers still on their way cannot revive it. */
export function lose(state: RowState, since: number): RowState {
  return {
    ...state,
    confirmed: undefined,
    freshAt: since,
    isWhole: false,
    assumed: undefined,
    details: NONE,
    staleAt: 0,
    pending: revise(state.pending, all(state.pending, SENT), (work) => ({
      ...work,
      overwritten: work.overwritten ?? NONE,
    })),
  };
}

/** Makes texts that differ only in one number, such as "9" and "10" or "v9" and "v10", compare by it. */
function padded(a: string, b: string): [string, string] {
  const pad = (text: string): string =>
    text.replace(/\d+/, (digits) => digits.padStart(a.length + b.length, '0'));
  return a.replace(/\d+/, '0') === b.replace(/\d+/, '0') ? [pad(a), pad(b)] : [a, b];
}

export function comparing(
  version: ((entity: Fields) => number | string | Date | undefined) | undefined,
): CompareVersions {
  return (a, b) => {
    try {
      // Any comparison with a missing version is false.
      let [first, second] = b && version ? [version(a) ?? NaN, version(b) ?? NaN] : [NaN, NaN];
      if (typeof first === 'string' && typeof second === 'string')
        [first, second] = padded(first, second);
      return first > second ? 1 : first < second ? -1 : first >= second ? 0 : NaN;
    } catch {
      return NaN;
    }
  };
}
