import { CREATE, DELETE } from './marks';
import type { Fields } from './values';
import type { Failed, Pending } from './work';
import { has, last, type WorkTree } from './work-tree';

/** Any string or number. `1` and `"1"` name one row. */
export type EntityId = string | number;

/** What a recent write has set, which reads may not show yet. */
export interface Lag {
  /** Undefined for a delete. */
  readonly fields: Fields | undefined;
  /** What a read that lags would show. Undefined for a new row. */
  readonly before: Fields | undefined;
  /** The write was only accepted, so the first read that shows it ends the wait. */
  readonly isAccepted: boolean;
  /** Reads that begin before this time may lag. It is Infinity until the wait is over. */
  readonly until: number;
}

export interface RowState {
  /** What the server last said. Undefined before it has spoken, and after a delete. */
  readonly confirmed: Fields | undefined;
  /** `confirmed` is known to be no older than this time. */
  readonly freshAt: number;
  /** Whether an answer that was known to be whole has given all of `confirmed`. */
  readonly isWhole: boolean;
  readonly lag: Lag | undefined;
  /** Saved changes that no server value has shown yet, because their answer was empty. */
  readonly assumed: Fields | undefined;
  /** Fields that came from a `patch`. A whole entity that lacks them does not remove them. */
  readonly details: readonly string[];
  readonly pending: WorkTree<Pending>;
  readonly failures: WorkTree<Failed>;
  /** Operations whose last call succeeded, the newest last. */
  readonly succeeded: readonly string[];
  /** When a write's fate became unknown, or 0. A read that begins later settles it. */
  readonly staleAt: number;
  readonly isSlow: boolean;
}

/** Shared by every empty list, so that an idle row owns no arrays. */
export const NONE: readonly never[] = [];

export const BLANK: RowState = {
  confirmed: undefined,
  freshAt: 0,
  isWhole: false,
  lag: undefined,
  assumed: undefined,
  details: NONE,
  pending: undefined,
  failures: undefined,
  succeeded: NONE,
  staleAt: 0,
  isSlow: false,
};

export type NextState = { -readonly [Key in keyof RowState]: RowState[Key] };

/** A copy for a transition to fill in. Spelled out, because a spread takes several times as long. */
export function copyOf(state: RowState): NextState {
  const { confirmed, freshAt, isWhole, lag, assumed, details } = state;
  const { pending, failures, succeeded, staleAt, isSlow } = state;
  return {
    confirmed,
    freshAt,
    isWhole,
    lag,
    assumed,
    details,
    pending,
    failures,
    succeeded,
    staleAt,
    isSlow,
  };
}

export function isDraft({ confirmed, failures, pending }: RowState): boolean {
  return !confirmed && (has(pending, CREATE) || has(failures, CREATE));
}

/** Whether the server will have the row once its pending work has succeeded. */
export function willExist({ confirmed, pending }: RowState): boolean {
  const work = last(pending, CREATE | DELETE);
  return work ? work.kind === 'create' : !!confirmed;
}

/** Whether a read that began at `since` may be behind a write to the row. */
export function mayLag({ lag }: RowState, since: number): boolean {
  return !!lag && since < lag.until;
}
