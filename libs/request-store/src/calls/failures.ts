import { computed, type Signal } from '@angular/core';
import type { Observable } from 'rxjs';
import { ANY, WRITE } from '../rows/marks';
import { Revision } from '../rows/revision';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { RowChange } from '../rows/table';
import { type Fields, merged } from '../rows/values';
import { type Failed, isWrite } from '../rows/work';
import { all, has, last } from '../rows/work-tree';
import { bareDraft } from './drafts';

/** A write that failed and has not been retried, dismissed or overwritten. */
export interface Failure<
  Id extends EntityId = EntityId,
  Name extends string = string,
  Input = unknown,
> {
  /** The row's key. A row can have several failures. */
  readonly key: number;
  readonly id: Id;
  readonly operation: Name;
  /** What `retry` would send. */
  readonly input: Input;
  readonly error: unknown;
  /** Set for a create that the server may have saved, and that is not `idempotent`: ask before `retry`. */
  readonly mayDuplicate?: true;
}

/** What each `withEntityRequests` adds to the type of `failures`. NgRx intersects them. */
export type OperationInputs<Inputs> = Readonly<{
  /** Never set: it carries the type of each operation's input, by name. */
  types?: Inputs;
}>;

/**
 * A later feature may add operations, so the union is open. The member named `''` keeps `input`
 * unknown until it is narrowed, and the last allows any name without widening a known `input`.
 */
type FailureOf<Id extends EntityId, Inputs> = unknown extends Inputs
  ? Failure<Id>
  : | { [Name in keyof Inputs & string]: Failure<Id, Name, Inputs[Name]> }[keyof Inputs & string]
    | Failure<Id, ''>
    | Failure<Id, string, never>;

/** The type of `failures`. Of intersected signatures the first wins, so it reads `this`. */
export interface FailuresSignal<Id extends EntityId> extends Signal<readonly Failure<Id>[]> {
  <Inputs>(this: { readonly failures: OperationInputs<Inputs> }): readonly FailureOf<Id, Inputs>[];
  (): readonly Failure<Id>[];
}

export function inputOf({ kind, input, changes }: Failed, row: TableRow): Fields {
  if (kind === 'create') return bareDraft(changes as Fields, row);
  const id = row.currentId;
  return merged(input as Fields, kind === 'update' ? { id, changes } : { id });
}

function entryOf(failed: Failed, row: TableRow): Failure {
  const { operation, error, mayDuplicate } = failed;
  const entry = { key: row.key, id: row.currentId, operation, input: inputOf(failed, row), error };
  return mayDuplicate ? { ...entry, mayDuplicate } : entry;
}

/** The `failures()` signal. One more failure makes one entry, and leaves the others as they are. */
export function failuresOf(changed$: Observable<RowChange>): Signal<readonly Failure[]> {
  const revision = new Revision();
  // In both, undefined stands for entries that the next reader has to list again.
  const byRow = new Map<TableRow, Failure[] | undefined>();
  let entries: Failure[] | undefined;
  let lastRow: TableRow | undefined;

  changed$.subscribe(({ row, before: { failures: before } }) => {
    const { failures } = row.state;
    const known = failures && byRow.get(row);
    if (failures === before && (!known || known[0].id === row.currentId)) return;
    revision.bump();
    if (!has(failures, WRITE)) {
      if (byRow.delete(row)) entries = undefined;
      return;
    }
    const newest = last(failures, ANY) as Failed;
    const own = has(before, WRITE) ? known : [];
    const isAdded = failures?.size === (before?.size ?? 0) + 1 && newest !== last(before, ANY);
    if (!byRow.has(row)) lastRow = row;
    if (!own || !isAdded || !isWrite(newest)) return void byRow.set(row, (entries = undefined));
    const entry = entryOf(newest, row);
    own.push(entry);
    byRow.set(row, own);
    if (row === lastRow) entries?.push(entry);
    else entries = undefined;
  });

  return computed(() => {
    revision.track();
    if (!entries) {
      entries = [];
      for (const [row, known] of byRow) {
        const own = known ?? all(row.state.failures, WRITE).map((failed) => entryOf(failed, row));
        if (!known) byRow.set(row, own);
        for (const entry of own) entries.push(entry);
        lastRow = row;
      }
    }
    return entries.slice();
  });
}
