import { computed, linkedSignal, type Signal, signal } from '@angular/core';
import {
  type EntityId,
  type Row,
  type ɵFieldAccess as FieldAccess,
  ɵfieldAccess as fieldAccess,
} from 'request-store';

export interface Binding {
  /** The name to give in errors. */
  readonly user: string;
  readonly store: () => object;
  readonly row: () => Pick<Row<unknown, EntityId>, 'id'> | EntityId | undefined;
}

/** The row that a control or a form edits. */
export interface Place {
  /** A new object for another row, and after a reset. It stays when the row's id changes. */
  readonly identity: object;
  readonly store: object;
  readonly access: FieldAccess;
  readonly resetAt: number;
  /** Whether the app names a row. If it does not, `id` is that of a row that the form has created. */
  readonly isGiven: boolean;
  readonly id: EntityId | undefined;
  readonly row: ReturnType<FieldAccess['find']>;
}

export interface BoundRow {
  readonly place: Signal<Place>;
  /** Goes on with a draft, as the same edit. With none, begins another edit. */
  moveTo(draft?: EntityId): void;
}

export function bindRow({ user, store, row }: Binding): BoundRow {
  const moved = signal<{ readonly draft?: EntityId }>({});
  const given = computed(() => {
    const named = row() ?? undefined;
    return typeof named === 'object' ? named.id() : named;
  });

  const place = linkedSignal({
    source: () => ({ given: given(), moved: moved() }),
    computation: ({ given, moved }, previous): Place => {
      const access = fieldAccess(store(), user);
      const resetAt = access.resetAt();
      const at = (id: EntityId | undefined, identity: object = {}): Place => {
        const row = id === undefined ? undefined : access.find(id);
        const isGiven = given !== undefined;
        return {
          identity,
          store: store(),
          access,
          resetAt,
          isGiven,
          id: row?.currentId ?? id,
          row,
        };
      };
      const before = previous?.value as Place | undefined;
      if (!previous || before?.access !== access || before.resetAt !== resetAt) return at(given);
      if (moved !== previous.source.moved && given === undefined)
        return at(moved.draft, moved.draft === undefined ? undefined : before.identity);
      // A save turns the slug "a" into "b", while the app goes on giving "a".
      if (String(given) === String(previous.source.given))
        return at(before.row?.currentId ?? before.id, before.identity);
      const next = at(given);
      return next.row && next.row === before.row ? { ...next, identity: before.identity } : next;
    },
  });

  return { place, moveTo: (draft) => moved.set({ draft }) };
}
