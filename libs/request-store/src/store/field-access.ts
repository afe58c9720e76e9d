// All that the form bindings need of a store's insides.
import { signal, untracked, type WritableSignal } from '@angular/core';
import type { Outcome } from '../calls/outcome';
import { WRITE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import type { EntityId, RowState } from '../rows/row-state';
import type { Fields } from '../rows/values';
import { all, revise } from '../rows/work-tree';
import { partsOf, type StoreParts } from './core';
import { editBases } from './edit-bases';
import { holdRows, type RowHold, type SettledListener } from './row-holds';
import { type RowWrites, writesOf } from './row-writes';

/** A row as an identity: it stays the same object when its id changes. */
export interface RowToken {
  readonly currentId: EntityId;
}

export interface FieldAccess {
  /** Reactive, as are `read` and `resetAt`. */
  find(id: EntityId): RowToken | undefined;
  read(row: RowToken): RowWrites;
  /** Changes when the store is reset. */
  resetAt(): number;
  hold(row: RowToken, onSettled: SettledListener): RowHold;
  /** The server's value of each row in the table. */
  entities(): Fields[];
  /** The operation of that name, or with no name, the store's first of that kind. */
  operation(
    kind: 'create' | 'update',
    name?: string,
  ): { readonly name: string; readonly deep?: boolean } | undefined;
  /** Marks the input of an update as made on `base`, and returns it. */
  basedOn<Input extends object>(input: Input, base: Fields | undefined): Input;
  /** Runs `create`, and tells which row it has made. */
  draftOf(create: () => Promise<Outcome>): [Promise<Outcome>, RowToken | undefined];
  /**
   * Leaves failures, by their order, with fewer changes or with none, and keeps the row until
   * `next` has dispatched what takes their place.
   */
  replace<Result>(
    id: EntityId,
    rests: ReadonlyMap<number, Fields | undefined>,
    next: () => Result,
  ): Result;
}

let made: WeakMap<StoreParts, FieldAccess> | undefined;

export function fieldAccess(store: object, user: string): FieldAccess {
  const parts = partsOf(store, user);
  const access = (made ??= new WeakMap()).get(parts) ?? createAccess(parts);
  made.set(parts, access);
  return access;
}

function createAccess(parts: StoreParts): FieldAccess {
  const { table, activity, seams, operations, baseOf } = parts;
  const states = new WeakMap<TableRow, WritableSignal<RowState>>();
  const hold = holdRows(parts);
  // Never unsubscribed: there is one for each store, and it goes with the table.
  table.changed$.subscribe(({ row }) => states.get(row)?.set(row.state));

  return {
    find: (id) => (activity.sync(), table.track(id)),
    read: (token) => {
      const row = token as TableRow;
      const state = states.get(row) ?? signal(row.state);
      states.set(row, state);
      state();
      row.id();
      return writesOf(row, baseOf);
    },
    resetAt: () => (activity.sync(), table.trackClearing(), table.clearedAt),
    hold: (row, onSettled) => hold(row as TableRow, onSettled),
    entities: () =>
      table.rows().flatMap(({ state }) => (state.confirmed ? [state.confirmed as Fields] : [])),
    operation: (kind, name) =>
      [...operations.values()].find(
        (operation) => operation.kind === kind && (name ?? operation.name) === operation.name,
      ),
    basedOn: (input, entity) => {
      if (entity) editBases.set(input, { base: { entity, at: table.tick() } });
      return input;
    },
    draftOf: (create) => {
      let draft: TableRow | undefined;
      const listening = seams.accepted$.subscribe(({ row, operation }) => {
        if (operation.kind === 'create') draft ??= row;
      });
      try {
        const outcome = create();
        return [outcome, draft];
      } finally {
        listening.unsubscribe();
      }
    },
    replace: (id, rests, next) =>
      untracked(() => {
        const row = table.find(id);
        if (!row || !rests.size) return next();
        return activity.step(() => {
          const { state } = row;
          const failures = revise(state.failures, all(state.failures, WRITE), (failure) => {
            if (!rests.has(failure.order)) return failure;
            const changes = rests.get(failure.order);
            return changes && { ...failure, changes, idempotencyKey: undefined };
          });
          table.commit(row, { ...state, failures });
          const result = next();
          table.sweep(row);
          return result;
        });
      }),
  };
}
