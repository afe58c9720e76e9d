import { computed, type Signal } from '@angular/core';
import type { TableRow } from '../rows/row';
import { type EntityId, type Failed, type Fields, isWrite } from '../rows/row-state';
import type { Table } from '../rows/table';
import { bareDraft } from './drafts';

/** A write that failed and has not been retried, dismissed or overwritten. */
export interface Failure<Id extends EntityId = EntityId> {
  /** The row's key. A row can have several failures. */
  readonly key: number;
  readonly id: Id;
  readonly operation: string;
  /** What `retry` would send. */
  readonly input: unknown;
  readonly error: unknown;
}

export function inputOf({ kind, input, changes }: Failed, row: TableRow): Fields {
  if (kind === 'create') return bareDraft(changes as Fields, row);
  return { ...(input as Fields), id: row.currentId, ...(kind === 'update' && { changes }) };
}

export function failuresOf(table: Table): Signal<readonly Failure[]> {
  return computed(() => {
    table.failingRevision.track();
    return [...table.failing].flatMap((row) =>
      row.state.failures.filter(isWrite).map((failure) => ({
        key: row.key,
        id: row.currentId,
        operation: failure.operation,
        input: inputOf(failure, row),
        error: failure.error,
      })),
    );
  });
}
