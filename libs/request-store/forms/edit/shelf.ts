import { signal } from '@angular/core';
import {
  type EntityId,
  type ɵFieldAccess as FieldAccess,
  ɵfieldAccess as fieldAccess,
  type ɵRowHold as RowHold,
  type ɵRowWrites as RowWrites,
} from 'request-store';
import type { Place } from './bound-row';
import { Edit, type FieldEdit } from './edit';
import { failedDraftOf } from './field-status';
import type { Path } from './paths';

/** The unsent edit of one row that closed bindings of one kind have left. No id stands for a new row. */
interface Left {
  readonly kind: string;
  readonly id: EntityId | undefined;
  readonly edit: Edit;
  readonly hold: RowHold | undefined;
}

/** A store's edits that are in no write yet. It keeps those of closed forms until one opens again. */
export class Shelf {
  readonly #access: FieldAccess;
  readonly #revision = signal(0);
  /** The open edits that have unsent changes, each with its row. */
  readonly #open = new Map<Edit, Place>();
  #left: Left[] = [];
  /** Drafts whose forms have closed before the server answered. */
  #drafts: { readonly kind: string; readonly hold: RowHold }[] = [];
  #resetAt = 0;

  constructor(access: FieldAccess) {
    this.#access = access;
  }

  /** Of one row, or with no id, of any. A reactive read. */
  hasUnsent(id?: EntityId): boolean {
    this.#revision();
    if (this.#access.resetAt() !== this.#resetAt) return false;
    const isLive = ({ hold }: Left): boolean => {
      const row = hold && this.#access.find(hold.read().id);
      return !hold || (!!row && exists(this.#access.read(row)));
    };
    if (id === undefined) return this.#open.size > 0 || this.#left.some(isLive);
    const wanted = this.#access.find(id)?.currentId ?? id;
    const isOpen = (at: Place): boolean => String(at.row?.currentId ?? at.id) === String(wanted);
    return (
      [...this.#open.values()].some(isOpen) ||
      this.#left.some((left) => isFor(left, wanted) && isLive(left))
    );
  }

  /** Call it when an open edit has changed. */
  note(edit: Edit, place: Place): void {
    this.#tidy();
    const isUnsent = place.resetAt === this.#resetAt && edit.unsent().length > 0;
    if (this.#open.get(edit) === (isUnsent ? place : undefined)) return;
    if (isUnsent) this.#open.set(edit, place);
    else this.#open.delete(edit);
    this.#bump();
  }

  /** Keeps the unsent changes of a binding that closes, or that turns to another row. */
  leave(kind: string, place: Place, closed: Edit): void {
    this.#tidy();
    if (!this.#open.has(closed)) return;
    let left = this.#find(kind, place.id);
    if (!left) {
      const edit = new Edit();
      const hold = place.row && this.#access.hold(place.row, (...news) => edit.settled(...news));
      this.#left.push((left = { kind, id: place.id, edit, hold }));
    }
    for (const field of closed.unsent()) left.edit.put(field);
  }

  close(edit: Edit): void {
    if (this.#open.delete(edit)) this.#bump();
  }

  take(kind: string, id: EntityId | undefined, path: Path): FieldEdit | undefined {
    this.#tidy();
    const edit = this.#find(kind, id)?.edit;
    const field = edit?.get(path);
    if (field) edit?.drop([path]);
    if (field) this.#tidy();
    return field;
  }

  /** The user has saved these fields anew, so what a closed binding held of them is out of date. */
  forget(id: EntityId, paths: readonly Path[]): void {
    for (const left of this.#left) if (isFor(left, id)) left.edit.drop(paths);
    this.#tidy();
  }

  leaveDraft(kind: string, { row, resetAt }: Place): void {
    this.#tidy();
    if (!row || resetAt !== this.#resetAt) return;
    this.#drafts.push({ kind, hold: this.#access.hold(row, () => this.#tidy()) });
  }

  /** A draft that has failed since its form closed. One that is still on its way needs no form. */
  takeDraft(kind: string): EntityId | undefined {
    this.#tidy();
    const index = this.#drafts.findIndex(
      (draft) => draft.kind === kind && failedDraftOf(draft.hold.read()),
    );
    if (index < 0) return undefined;
    const [{ hold }] = this.#drafts.splice(index, 1);
    hold.release();
    return hold.read().id;
  }

  #find(kind: string, id: EntityId | undefined): Left | undefined {
    return this.#left.find((left) => left.kind === kind && isFor(left, id));
  }

  /** Lets go of what is empty, of rows that are gone, and after a reset, of everything. */
  #tidy(): void {
    const resetAt = this.#access.resetAt();
    const isReset = resetAt !== this.#resetAt;
    this.#resetAt = resetAt;
    if (isReset) this.#open.clear();
    const keep = ({ hold }: { hold?: RowHold }, isWanted: unknown): boolean =>
      (!isReset && !!isWanted) || (hold?.release(), false);
    const { length } = this.#left;
    this.#left = this.#left.filter((left) =>
      keep(left, left.edit.unsent().length && (!left.hold || exists(left.hold.read()))),
    );
    this.#drafts = this.#drafts.filter((draft) => {
      const row = draft.hold.read();
      return keep(draft, exists(row) && !row.confirmed);
    });
    if (isReset || length !== this.#left.length) this.#bump();
  }

  #bump(): void {
    this.#revision.update((count) => count + 1);
  }
}

/** A create fails a moment before the updates that waited for it have gone into its failure. */
function exists({ intended, pending }: RowWrites): boolean {
  return !!intended || pending.length > 0;
}

function isFor({ id, hold }: Left, other: EntityId | undefined): boolean {
  const own = hold ? hold.read().id : id;
  return own === undefined || other === undefined ? own === other : String(own) === String(other);
}

let shelves: WeakMap<FieldAccess, Shelf> | undefined;

export function shelfOf(access: FieldAccess): Shelf {
  const shelf = (shelves ??= new WeakMap()).get(access) ?? new Shelf(access);
  shelves.set(access, shelf);
  return shelf;
}

/**
 * Whether the user has changed a control of this store and not sent it, in an open form or a closed
 * one. Give an id to ask about one row. It reads signals. Writes that are on their way or have
 * failed do not count.
 *
 * @example
 * injectLeaveWarning(() => hasUnsentEdits(store) || store.pendingCount() > 0);
 */
export function hasUnsentEdits(
  store: { entity(id: never): object | undefined },
  id?: EntityId,
): boolean {
  return shelfOf(fieldAccess(store, 'hasUnsentEdits')).hasUnsent(id);
}
