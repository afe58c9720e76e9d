import { computed, linkedSignal, type Signal, untracked } from '@angular/core';
import {
  type EntityId,
  type Outcome,
  type Row,
  ɵfieldAccess as fieldAccess,
  type ɵRowWrite as RowWrite,
  type ɵRowWrites as RowWrites,
} from 'request-store';
import { ɵcopy as copy } from 'request-store/rx';
import { concerns, isRefused } from './field-status';
import { changedFields, isSame, mergePatch, type Path, valueAt, withValueAt } from './paths';

declare const ngDevMode: unknown;

export type Edit = readonly [path: Path, value: unknown];

/** The row that a control or a form edits. */
export interface BoundRow {
  readonly id: Signal<EntityId | undefined>;
  readonly state: Signal<RowWrites | undefined>;
  /** A new object for another row, and after a reset. It stays when a draft gets its id, or the row is read anew. */
  readonly identity: Signal<object>;
  /** Sends the values that differ, in place of the refused writes that concern them. */
  save(edits: readonly Edit[]): Promise<Outcome>;
  drop(failed: readonly RowWrite[]): void;
}

interface Binding {
  /** The name to give in errors. */
  readonly user: string;
  readonly store: () => object;
  readonly row: () => Pick<Row<unknown, EntityId>, 'id'> | EntityId | undefined;
  readonly operation: () => string | undefined;
}

type Place = readonly [store: object, resetAt: number, id: string, key: number | undefined];
type Updates = Record<string, (input: object) => Promise<Outcome>>;

export function bindRow({ user, store, row, operation }: Binding): BoundRow {
  const access = computed(() => fieldAccess(store(), user));
  const id = computed(() => {
    const given = row() ?? undefined;
    return typeof given === 'object' ? given.id() : given;
  });
  const read = (at = id()): RowWrites | undefined =>
    at === undefined ? undefined : access().read(at);
  const state = computed(() => read());

  const identity = linkedSignal<Place, object>({
    source: () => [store(), access().resetAt(), String(id()), state()?.key],
    computation: ([owner, resetAt, name, key], previous) => {
      if (previous?.source[0] !== owner || previous.source[1] !== resetAt) return {};
      const [, , oldName, oldKey] = previous.source;
      return name === oldName || (key !== undefined && key === oldKey) ? previous.value : {};
    },
  });

  const save = (edits: readonly Edit[]): Promise<Outcome> => {
    const update = access().findUpdate(operation());
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (!update) {
        throw new Error(
          `${user} saves through ${operation() ? `"${operation()}"` : 'an update'}, which the store lacks. Add it with define.update. (request-store)`,
        );
      }
    }
    const [at, before] = [id(), state()];
    if (!update || at === undefined || !before?.entity)
      return Promise.resolve({ kind: 'cancelled' });

    // Built on what is on screen, so that refused changes which `onError: 'keep'` shows go along.
    const next = edits.reduce(
      (entity, [path, value]) =>
        isSame(valueAt(entity, path), value) ? entity : withValueAt(entity, path, copy(value)),
      before.entity,
    );
    const refused = before.failed.filter(
      (failed) => isRefused(failed) && edits.some(([path]) => concerns(failed, path, before)),
    );
    return access().replace(at, refused, () => {
      const entity = read()?.entity ?? {};
      // A field that was set back to empty may be missing again, now that the failure has gone.
      const wanted = edits.reduce(
        (fields, [path, value]) =>
          isSame(valueAt(entity, path), value) && valueAt(fields, path) !== valueAt(entity, path)
            ? withValueAt(fields, path, valueAt(entity, path))
            : fields,
        next,
      );
      const changes = update.deep ? mergePatch(entity, wanted) : changedFields(entity, wanted);
      return Object.keys(changes).length
        ? (store() as Updates)[update.name]({ id: at, changes })
        : Promise.resolve({ kind: 'ignored' });
    });
  };

  return {
    id,
    state,
    identity,
    save: (edits) => untracked(() => save(edits)),
    drop: (failed) => untracked(() => access().replace(id() as EntityId, failed, () => undefined)),
  };
}
