import { computed, type Signal, signal } from '@angular/core';
import type { EntityId, Outcome, ɵRowHold as RowHold } from 'request-store';
import { type Binding, bindRow, type BoundRow, type Place } from './bound-row';
import { Edit, type FieldEdit, isChanged } from './edit';
import { failedDraftOf, isInConflict, isOnRecord, isRefused, sets } from './field-status';
import { type Examples, fitToField } from './field-types';
import { type Fields, isSame, type Path, valueAt } from './paths';
import { failedUpdates, planSave, restOf, type Rests } from './plan-save';
import { rebase } from './rebase';
import { shelfOf } from './shelf';
import { type ShownRow, showRow } from './shown-row';

declare const ngDevMode: unknown;

export interface EditorOptions extends Binding {
  readonly operation: () => string | undefined;
  /** The create to use while there is no row, or `true` for the store's first. */
  readonly create?: boolean | string;
  /** Whether the controls go on showing a change that failed. */
  readonly showsFailed: () => boolean;
  /** Whether a change comes back to its control when its write is cancelled or dismissed. */
  readonly takesBack: boolean;
}

type Methods = Record<string, (input: unknown) => Promise<Outcome>>;

const CANCELLED: Outcome = { kind: 'cancelled' };
const IGNORED: Outcome = { kind: 'ignored' };

/**
 * The one model under all bindings. A binding asks it what each control should show, tells it what
 * the user changed, and has it save. All its methods but the `is…` ones need an untracked caller.
 */
export class Editor {
  readonly place: Signal<Place>;
  readonly row: Signal<ShownRow | undefined>;
  readonly #options: EditorOptions;
  readonly #bound: BoundRow;
  readonly #revision = signal(0);
  #edit = new Edit();
  /** The place that the controls show. It lags behind `place` until the next `sync`. */
  #at: Place | undefined;
  #hold: RowHold | undefined;
  /** Tells a row that has been deleted from one that has not been loaded yet. */
  #hasHadRow = false;

  constructor(options: EditorOptions) {
    this.#options = options;
    this.#bound = bindRow(options);
    this.place = this.#bound.place;
    this.row = computed(() => {
      const { access, row } = this.place();
      return row && showRow(access.read(row), options.showsFailed());
    });
  }

  /** Whether the controls are still those of the row that the app names. */
  get isInSync(): boolean {
    return this.#at?.identity === this.place().identity;
  }

  /** Whether it is still open, and on the row that `place` once told of. */
  isAt(identity: object): boolean {
    return this.#at?.identity === identity && this.isInSync;
  }

  /** Whether a save would create a row. A draft that was discarded leaves the form without one again. */
  get isNew(): boolean {
    const { isGiven } = this.place();
    return !!this.#options.create && !isGiven && !this.row()?.intended && !this.#edit.hasSaved;
  }

  /** Turns to the row that the app names. True if that is another, so that the controls start afresh. */
  sync(): boolean {
    const isOther = !this.isInSync;
    if (isOther) {
      this.close();
      const { access, id } = this.place();
      const isNew = this.#options.create && id === undefined;
      const draft = isNew ? shelfOf(access).takeDraft(this.#kind) : undefined;
      if (draft !== undefined) this.#bound.moveTo(draft);
    }
    const [edit, place] = [this.#edit, this.place()];
    if (place.row !== this.#at?.row) {
      const held = this.#hold;
      this.#hold = place.row && place.access.hold(place.row, (...news) => edit.settled(...news));
      held?.release();
    }
    this.#at = place;
    this.#hasHadRow = !!this.row()?.intended || (this.#hasHadRow && !isOther);
    return isOther;
  }

  /** Leaves the unsent changes on the store's shelf, for the next binding of this row. */
  close(): void {
    const at = this.#at;
    if (at) {
      const shelf = shelfOf(at.access);
      const row = this.#hold?.read();
      if (row?.intended) shelf.leave(this.#kind, { ...at, id: row.id }, this.#edit);
      else if (at.isGiven ? !this.#hasHadRow : this.#options.create && !this.#edit.hasSaved)
        shelf.leave(
          this.#kind,
          { ...at, id: at.isGiven ? at.id : undefined, row: undefined },
          this.#edit,
        );
      shelf.close(this.#edit);
      if (!at.isGiven && row?.intended && !row.confirmed) shelf.leaveDraft(this.#kind, at);
    }
    this.#hold?.release();
    this.#at = this.#hold = undefined;
    this.#edit = new Edit();
    this.#changed();
  }

  /** Gives the value that a control should show now, and notes it as what the user sees. */
  follow(path: Path, initial?: unknown): unknown {
    const { access } = this.#at as Place;
    const wasEdited = this.#isEdited(path);
    const left = !this.#edit.get(path) && shelfOf(access).take(this.#kind, this.id(), path);
    if (left) this.#edit.put(left);
    const value = this.#edit.follow(path, this.row(), initial);
    if (wasEdited !== this.#isEdited(path)) this.#changed();
    return value;
  }

  change(path: Path, value: unknown): void {
    this.#edit.change(path, value);
    this.#changed();
  }

  /** The user's unsent change of a field. */
  changeOf(path: Path): FieldEdit | undefined {
    this.#revision();
    return this.isInSync && this.#isEdited(path) ? this.#edit.get(path) : undefined;
  }

  /** Whether a control holds a value that is neither saved nor on its way. */
  isUnsaved(path: Path): boolean {
    const [row, field] = [this.row(), this.changeOf(path)];
    if (!row?.shown || !this.isDue(path)) return !!field;
    const shown = valueAt(row.shown, path);
    const value = field ? rebase(field.from, field.value, shown) : shown;
    return !isSame(value, valueAt(row.intended, path));
  }

  /** Whether a save has work with a field: a change of the user's, or a failed update that set it. */
  isDue(path: Path): boolean {
    const row = this.row();
    return !!this.changeOf(path) || (!!row && failedUpdates(row).some((one) => sets(one, path)));
  }

  /** Forgets unsent changes. */
  undo(paths: readonly Path[]): void {
    this.#edit.drop(paths);
    this.#changed();
  }

  /** Forgets unsent changes, and takes these fields out of the row's failed updates. */
  discard(paths: readonly Path[]): void {
    this.undo(paths);
    const row = this.row();
    if (!row) return;
    const rests: Rests = new Map();
    for (const failed of failedUpdates(row)) {
      const own = paths.filter((path) => sets(failed, path));
      if (own.length) rests.set(failed.order, restOf(failed, own));
    }
    this.place().access.replace(row.id, rests, () => undefined);
  }

  /** Discards a failed draft that this has made. One that the app has named is the app's to discard. */
  dropDraft(): void {
    const [{ access, isGiven }, row] = [this.place(), this.row()];
    const draft = !isGiven && failedDraftOf(row);
    if (row && draft) access.replace(row.id, new Map([[draft.order, undefined]]), () => undefined);
  }

  /** Drops each refused update whose fields the user has all set back. */
  dropSetBack(paths: readonly Path[]): void {
    const row = this.row();
    for (const failed of row ? failedUpdates(row).filter(isRefused) : []) {
      const own = paths.filter((path) => sets(failed, path));
      if (own.length && !restOf(failed, own) && !own.some((path) => this.isUnsaved(path)))
        this.discard(own);
    }
  }

  /** Sends what is unsaved of these fields as one update. With `isText`, text takes its field's type. */
  save(paths: readonly Path[], isText: boolean): Promise<Outcome> {
    const { access, store } = this.place();
    const row = this.row();
    const update = this.#operation('update', this.#options.operation());
    if (!update || !row?.entity) return Promise.resolve(CANCELLED);
    const fields = paths.map((path): FieldEdit => {
      const field = this.#edit.get(path) ?? { path, from: null, value: null, base: null };
      const { value, from } = field;
      return isText ? { ...field, value: fitToField(value, from, path, this.examples) } : field;
    });
    const { changes, base, rests } = planSave(row, fields, !!update.deep);
    const isEmpty = !Object.keys(changes).length;
    shelfOf(access).forget(
      row.id,
      paths.filter((path) => this.#isEdited(path)),
    );
    const outcome = access.replace(row.id, rests, () =>
      isEmpty
        ? Promise.resolve(IGNORED)
        : (store as Methods)[update.name](access.basedOn({ id: row.id, changes }, base)),
    );
    const after = this.row();
    for (const { path, from, value } of fields) {
      const before = valueAt(row.intended, path);
      const isSent = !isSame(rebase(from, value, valueAt(row.shown, path)), before);
      const isHeld = !!after && isOnRecord(after, path);
      const isDone = isHeld || !isSame(valueAt(after?.intended, path), before);
      // `exhaust`, `skip` or a throttle may have ignored the update, and then the change stays.
      if (isSent && !isDone) continue;
      // A conflict with a value that the store already holds has come by now.
      const isOpen = isSent && isHeld && !after.failed.some((one) => isInConflict(one, path));
      this.#edit.hand(path, isOpen && this.#options.takesBack ? { from: before } : undefined);
    }
    this.#changed();
    return outcome;
  }

  /** Sends a failed draft again, with the changes that have gone into it. */
  retryDraft(): Promise<Outcome> {
    const { store, id } = this.place();
    return (store as Methods)['retry'](id);
  }

  /** Creates a row, and goes on as its editor. */
  create(draft: Fields, paths: readonly Path[]): Promise<Outcome> {
    const { access, store } = this.place();
    const { create } = this.#options;
    const operation = this.#operation('create', typeof create === 'string' ? create : undefined);
    if (!operation) return Promise.resolve(CANCELLED);
    const input = fitToField(draft, undefined, [], this.examples);
    const [outcome, row] = access.draftOf(() => (store as Methods)[operation.name](input));
    if (!row) return outcome;
    this.#bound.moveTo(row.currentId);
    this.sync();
    const isSaved = (this.#edit.hasSaved = !!this.row()?.confirmed);
    for (const path of paths) this.#edit.hand(path, isSaved ? undefined : { from: undefined });
    this.#changed();
    return outcome;
  }

  /** Lets go of a row that this has created, so that the next save creates another. */
  startNew(): void {
    this.#bound.moveTo();
  }

  canUpdate(): boolean {
    return !!this.place().access.operation('update', this.#options.operation());
  }

  /** The id of the row, unless a save would create one. */
  id(): EntityId | undefined {
    this.#revision();
    return this.isNew ? undefined : this.place().id;
  }

  readonly examples: Examples = () => {
    const row = this.row();
    const own = row?.confirmed ?? row?.intended;
    return [...(own ? [own] : []), ...this.place().access.entities()];
  };

  /** Edits come back only to their own kind of binding, so that a blur never saves a dialog's text. */
  get #kind(): string {
    return this.#options.user;
  }

  #isEdited(path: Path): boolean {
    const field = this.#edit.get(path);
    return !!field && isChanged(field);
  }

  #operation(kind: 'create' | 'update', name?: string): ReturnType<Place['access']['operation']> {
    const operation = this.place().access.operation(kind, name);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (!operation) {
        const wanted = name ? `"${name}"` : kind === 'create' ? 'a create' : 'an update';
        throw new Error(
          `${this.#kind} saves through ${wanted}, which the store lacks. Add it with define.${kind}. (request-store)`,
        );
      }
    }
    return operation;
  }

  #changed(): void {
    if (this.#at) shelfOf(this.#at.access).note(this.#edit, this.#at);
    this.#revision.update((count) => count + 1);
  }
}
