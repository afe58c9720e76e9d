import { type Fields, merged } from './values';

/** Any string or number. `1` and `"1"` name one row. */
export type EntityId = string | number;

export type { Fields };

export type Kind = 'create' | 'update' | 'delete' | 'action' | 'read';

/** One operation's share in a row. */
export interface Work {
  /** The time of dispatch on the table's clock; unique. */
  readonly order: number;
  readonly operation: string;
  readonly kind: Kind;
  /** The fields it sets; for a create, the draft. */
  readonly changes: Fields | undefined;
  /** Stands in for `changes` while they still depend on the work ahead. Never throws. */
  readonly project: ((entity: Fields) => Fields | undefined) | undefined;
  /** Whether the screen shows it. */
  readonly isShown: boolean;
}

/** How far a transfer has come, in bytes. */
export interface Progress {
  readonly direction: 'upload' | 'download';
  readonly loaded: number;
  readonly total: number | undefined;
}

export interface Pending extends Work {
  /** The call that is doing the work, which means nothing to the transitions. */
  readonly call: object;
  readonly progress: Progress | undefined;
  readonly phase: 'queued' | 'running' | 'retrying';
  /** Set when a later write, or an eviction, finished first: the fields that this must leave. */
  readonly outrun: readonly string[] | undefined;
}

export interface Failed extends Work {
  readonly input: unknown;
  readonly error: unknown;
  /** Whether a later success of the same operation makes this one pointless. */
  readonly isReplacedBy: (input: unknown) => boolean;
  /** Dropped once the input changes, since a key stands for one input. */
  readonly idempotencyKey: string | undefined;
}

export interface RowState {
  /** What the server last said. Undefined before it has spoken, and after a delete. */
  readonly confirmed: Fields | undefined;
  /** `confirmed` is known to be no older than this time. */
  readonly freshAt: number;
  /** Confirmed changes that no server value has echoed yet, because their answer was empty. */
  readonly unechoed: Fields | undefined;
  /** Fields that came from a `patch`. A whole entity that lacks them does not remove them. */
  readonly details: readonly string[];
  readonly pending: readonly Pending[];
  readonly failures: readonly Failed[];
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
  unechoed: undefined,
  details: NONE,
  pending: NONE,
  failures: NONE,
  succeeded: NONE,
  staleAt: 0,
  isSlow: false,
};

/** A copy for a transition to fill in. Spelled out, because a spread takes several times as long. */
export function copyOf(state: RowState): { -readonly [Key in keyof RowState]: RowState[Key] } {
  const { confirmed, freshAt, unechoed, details, pending, failures, succeeded, staleAt, isSlow } =
    state;
  return { confirmed, freshAt, unechoed, details, pending, failures, succeeded, staleAt, isSlow };
}

export function isWrite({ kind }: { readonly kind: Kind }): boolean {
  return kind !== 'read';
}

/** Picks the work of one operation, or with no name, all work. */
export function ofOperation(name: string | undefined): (work: Work) => boolean {
  return (work) => name === undefined || work.operation === name;
}

export function layOver(entity: Fields | undefined, work: Work): Fields | undefined {
  if (work.kind === 'delete') return undefined;
  if (work.kind === 'create') return entity ?? work.changes;
  const changes = entity && (work.project ? work.project(entity) : work.changes);
  return entity && changes ? merged(entity, changes) : entity;
}

/** What the screen shows: the confirmed value with kept failures and pending changes laid over. */
export function viewOf({ confirmed, failures, pending }: RowState): Fields | undefined {
  const all = failures.some(({ isShown }) => isShown)
    ? [...failures, ...pending].sort((a, b) => a.order - b.order)
    : pending;
  let entity = confirmed;
  for (const work of all) {
    // A new try at a create replaces the draft of a failed one.
    if (work.isShown)
      entity = layOver(work.kind === 'create' && !confirmed ? undefined : entity, work);
  }
  return entity;
}

export function isDraft({ confirmed, failures, pending }: RowState): boolean {
  const creates = ({ kind }: Work): boolean => kind === 'create';
  return !confirmed && (pending.some(creates) || failures.some(creates));
}
