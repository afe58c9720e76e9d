// The stored format. It is described in docs/offline.md, and every later release must read it.
import type { EntityId } from '../rows/row-state';
import { type Fields, keysOf } from '../rows/values';
import type { Stored } from './storage';

export const FORMAT = 1;

export interface WriteRecord extends Stored {
  readonly type: 'write';
  readonly format: number;
  /** The outbox's name, and the app's version of its own shapes. */
  readonly name: string;
  readonly version: number;
  /** Its place among the owner's writes: the revision at which it, or the create that it retries, was first stored. */
  readonly seq: number;
  readonly operation: string;
  readonly kind: 'create' | 'update' | 'delete' | 'action';
  /** The row's id when the write was made, which may be a temporary one. */
  readonly id: EntityId;
  readonly state: 'waiting' | 'failed' | 'saved' | 'dropped';
  /** When it last changed, on the wall clock. */
  readonly at: number;
  readonly input?: unknown;
  /** The confirmed value that it builds on. */
  readonly base?: Fields;
  readonly idempotencyKey?: string;
  /** For an update that stands for several merged ones: the paths of each. */
  readonly parts?: readonly string[][];
  /** Until then it waits out a delay, a debounce or a throttle in the tab that made it. */
  readonly notBefore?: number;
  /** The tab that is sending it. */
  readonly claim?: string;
  /** The server may have applied it. */
  readonly isSent?: boolean;
  readonly error?: unknown;
  /** Once saved: the row's id and value, and the fields that the write changed. */
  readonly realId?: EntityId;
  readonly entity?: Fields;
  readonly saved?: Fields;
  /** For a deep update: the paths that it changed within those fields. */
  readonly leaves?: readonly string[];
}

/** A tab's claims count until this time, which it keeps pushing on while it sends. */
export interface TabRecord extends Stored {
  readonly type: 'tab';
  readonly until: number;
}

/** Everything of this outbox before this revision was erased. */
export interface ErasedRecord extends Stored {
  readonly type: 'erased';
  readonly name: string;
}

export function isLive(
  record: WriteRecord | undefined,
): record is WriteRecord & { readonly state: 'waiting' | 'failed' } {
  return record?.state === 'waiting' || record?.state === 'failed';
}

/** What stays of a write that is over, so that other tabs learn how it ended. */
export function ended(
  record: WriteRecord,
  state: 'saved' | 'dropped',
  more?: Partial<WriteRecord>,
): WriteRecord {
  const { type, key, rev, format, name, version, seq, operation, kind, id, at } = record;
  return { type, key, rev, format, name, version, seq, operation, kind, id, at, state, ...more };
}

/** Only updates of different fields can go in either order. */
export function mayUndo(earlier: WriteRecord, later: WriteRecord): boolean {
  if (earlier.kind !== 'update' || later.kind !== 'update') return true;
  const [first, second] = [earlier, later].map(({ input }) =>
    keysOf((input as Fields | undefined)?.['changes'] as Fields),
  );
  return first.some((name) => second.includes(name));
}
