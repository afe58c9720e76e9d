// All that request-store/forms needs of a store's insides.
import { signal, untracked, type WritableSignal } from '@angular/core';
import { WRITE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import type { EntityId, RowState } from '../rows/row-state';
import { dismiss } from '../rows/transitions';
import type { Fields } from '../rows/values';
import { layOver } from '../rows/work';
import { all } from '../rows/work-tree';
import { partsOf, type StoreParts } from './core';

/** A pending or failed write. */
export interface RowWrite {
  /** Unique, and higher for a later write. */
  readonly order: number;
  readonly kind: string;
  readonly changes: Fields | undefined;
  readonly isDeep: boolean;
  readonly input?: unknown;
  readonly error?: unknown;
}

/** A row at one moment. */
export interface RowWrites {
  readonly key: number;
  /** What is on screen, with the pending updates that are not optimistic too. */
  readonly entity: Fields | undefined;
  readonly confirmed: Fields | undefined;
  readonly pending: readonly RowWrite[];
  readonly failed: readonly RowWrite[];
}

export interface FieldAccess {
  /** A reactive read. */
  read(id: EntityId): RowWrites | undefined;
  /** Changes when the store is reset. It is reactive too. */
  resetAt(): number;
  /** The update of that name, or with no name, the store's first. */
  findUpdate(name?: string): { readonly name: string; readonly deep?: boolean } | undefined;
  /** Forgets failures, and keeps the row until `next` has dispatched what takes their place. */
  replace<Result>(id: EntityId, failed: readonly RowWrite[], next: () => Result): Result;
}

let made: WeakMap<StoreParts, FieldAccess> | undefined;

export function fieldAccess(store: object, user: string): FieldAccess {
  const parts = partsOf(store, user);
  const access = (made ??= new WeakMap()).get(parts) ?? createAccess(parts);
  made.set(parts, access);
  return access;
}

function createAccess({ table, activity, operations }: StoreParts): FieldAccess {
  const states = new WeakMap<TableRow, WritableSignal<RowState>>();
  // Never unsubscribed: there is one for each store, and it goes with the table.
  table.changed$.subscribe(({ row }) => states.get(row)?.set(row.state));

  return {
    read: (id) => {
      activity.sync();
      const row = table.track(id);
      if (!row) return undefined;
      const state = states.get(row) ?? signal(row.state);
      states.set(row, state);
      const { confirmed, pending, failures } = state();
      const writes = all(pending, WRITE);
      const unshown = writes.filter(({ kind, isShown }) => kind === 'update' && !isShown);
      const entity = unshown.reduce(layOver, row.view);
      return { key: row.key, entity, confirmed, pending: writes, failed: all(failures, WRITE) };
    },
    resetAt: () => (activity.sync(), table.trackClearing(), table.clearedAt),
    findUpdate: (name) =>
      [...operations.values()].find(
        (operation) => operation.kind === 'update' && (name ?? operation.name) === operation.name,
      ),
    replace: (id, failed, next) =>
      untracked(() => {
        const row = table.find(id);
        if (!row || !failed.length) return next();
        return activity.step(() => {
          const orders = new Set(failed.map(({ order }) => order));
          const dropped = all(row.state.failures, WRITE).filter(({ order }) => orders.has(order));
          table.commit(row, dismiss(row.state, dropped));
          const result = next();
          table.sweep(row);
          return result;
        });
      }),
  };
}
