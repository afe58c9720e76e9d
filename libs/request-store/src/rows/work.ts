import { applyPatch } from './patches';
import { type Fields, withFields } from './values';

export type Kind = 'create' | 'update' | 'delete' | 'action' | 'read';

/** One call's share in a row. */
export interface Work {
  /** The time of dispatch on the table's clock; unique. */
  readonly order: number;
  /** Where it stands among the row's work: at its order, unless it came from a second row. */
  readonly place: number;
  readonly operation: string;
  readonly kind: Kind;
  /** The fields it sets; for a create, the draft. */
  readonly changes: Fields | undefined;
  /** Stands in for `changes` while they still depend on the work ahead. Never throws. */
  readonly project: ((entity: Fields) => Fields | undefined) | undefined;
  /** Whether `changes` is a patch that goes leaf by leaf. */
  readonly isDeep: boolean;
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
  /** Set when a later write, or an eviction, finished first: the paths that this must leave. */
  readonly overwritten: readonly string[] | undefined;
}

/** The confirmed value that a write was made on, and when it was seen. */
export interface Base {
  readonly entity: Fields | undefined;
  readonly at: number;
}

export interface Failed extends Work {
  readonly base: Base;
  readonly input: unknown;
  readonly error: unknown;
  /** Whether a later success of the same operation makes this one pointless. */
  readonly isReplacedBy: (input: unknown) => boolean;
  /** Dropped once the input changes, since a key stands for one input. */
  readonly idempotencyKey: string | undefined;
  /** For updates that were merged: the paths of each. */
  readonly parts?: readonly string[][];
  /** For a create: the server may have it. */
  readonly isUnsure?: boolean;
  /** Such a create must go again as it was, under its key, and so takes in no edit. */
  readonly isFixed?: boolean;
  readonly mayDuplicate?: boolean;
  /** What made it fail is gone, so it goes again by itself. */
  readonly isDue?: boolean;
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
  return entity && changes && work.isDeep
    ? applyPatch(entity, changes)
    : entity && withFields(entity, changes);
}
