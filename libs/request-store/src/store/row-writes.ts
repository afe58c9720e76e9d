// A row with its pending and failed writes, as plain data for request-store/forms.
import { unsureFields } from '../calls/bases';
import type { Call } from '../calls/call';
import { CREATE, WRITE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { Fields } from '../rows/values';
import { type Failed, layOver, type Work } from '../rows/work';
import { all, last } from '../rows/work-tree';
import { callOf } from '../calls/call-work';
import type { StoreParts } from './core';

/** A pending or failed write. */
export interface RowWrite {
  /** Unique, and higher for a later write. */
  readonly order: number;
  readonly kind: string;
  readonly operation: string;
  readonly changes: Fields | undefined;
  readonly isDeep: boolean;
  /** The server's value that it builds on. */
  readonly base: Fields | undefined;
  readonly input?: unknown;
  readonly error?: unknown;
}

/** A row at one moment. */
export interface RowWrites {
  readonly id: EntityId;
  /** What is on screen, with pending updates that are not optimistic, or a failed draft. */
  readonly entity: Fields | undefined;
  /** What the server will hold once the pending writes have succeeded. */
  readonly intended: Fields | undefined;
  readonly confirmed: Fields | undefined;
  readonly isStale: boolean;
  /** What its writes of unknown fate have set. */
  readonly unsure: Fields | undefined;
  readonly pending: readonly RowWrite[];
  readonly failed: readonly RowWrite[];
}

export function writesOf(row: TableRow, baseOf: StoreParts['baseOf']): RowWrites {
  const { confirmed, pending, failures, staleAt } = row.state;
  const writes = all(pending, WRITE);
  const draft = confirmed || writes.length ? undefined : last(failures, CREATE)?.changes;
  const unshown = writes.filter(
    ({ kind, isShown }) => !isShown && kind !== 'delete' && kind !== 'action',
  );
  const describe = (work: Work & Partial<Failed>, base: Fields | undefined): RowWrite => {
    const { order, kind, operation, changes, isDeep, input, error } = work;
    return { order, kind, operation, changes, isDeep, base, input, error };
  };
  return {
    id: row.currentId,
    entity: unshown.reduce(layOver, row.view ?? draft),
    intended: writes.filter(({ kind }) => kind !== 'delete').reduce(layOver, confirmed ?? draft),
    confirmed,
    isStale: staleAt > 0,
    unsure: unsureFields.get(row),
    pending: writes.map((work) => describe(work, baseOf(callOf(work)))),
    failed: all(failures, WRITE).map((failure) =>
      describe(failure, baseOf({ row, base: failure.base } as Call)),
    ),
  };
}
