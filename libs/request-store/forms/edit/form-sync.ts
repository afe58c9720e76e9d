import { afterNextRender, effect, inject, Injector, signal, untracked } from '@angular/core';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import type { Controls } from './controls';
import type { Editor } from './editor';
import { type Fields, isSame, keyOf, type Path, valueAt } from './paths';
import { changedPaths } from './rebase';

interface Field {
  readonly path: Path;
  /** What the controls were last known to hold. */
  last: unknown;
  written?: { readonly value: unknown };
  /** The app has changed the controls by itself, and they are to be written again. */
  isDisturbed?: boolean;
}

interface Needs {
  readonly editor: Editor;
  readonly controls: Controls;
  readonly initial: (path: Path) => unknown;
  /** The user has changed the values at these paths. */
  readonly onEdit: (paths: readonly Path[]) => void;
  /** The controls are about to be given another row. */
  readonly onLeave: () => void;
  /** The controls are up to date, and what is written to them now is no edit. */
  readonly onFilled: () => void;
}

/** How often a field is written in one render, where the app answers each write with its own. */
const MOST_WRITES = 3;

/**
 * Moves values between a form's controls and its editor, and tells the user's changes from the
 * app's reactions. The row's country changes, and the app clears the city: that is no edit, whether
 * it happens inside the write, or in an effect of the same render.
 */
export class FormSync {
  readonly #needs: Needs;
  readonly #fields = new Map<string, Field>();
  readonly #wakes = signal(0);
  readonly #injector = inject(Injector);
  #isStarted = false;
  #isStopped = false;
  #isWriting = false;
  /** Controls have been written, and the app's effects have yet to see that. */
  #hasWritten = false;
  /** From the first write of a render to its end: how many rounds of writes it has had. */
  #rounds = 0;

  constructor(needs: Needs) {
    this.#needs = needs;
    this.#findFields();
    effect(() => {
      needs.editor.row();
      needs.editor.place();
      this.#wakes();
      untracked(() => this.#render());
    });
  }

  get isStarted(): boolean {
    return this.#isStarted;
  }

  get isWriting(): boolean {
    return this.#isWriting;
  }

  paths(): Path[] {
    return [...this.#fields.values()].map(({ path }) => path);
  }

  /** Call it when a control's value has changed, for whatever reason. */
  changed(): void {
    // Before the first effect, a required input that names the row has no value yet.
    if (!this.#isStarted || this.#isWriting || this.#isStopped) return;
    untracked(() => {
      // An app that rebuilds an array takes several steps, and a write between them would confuse it.
      if (this.#takeChanges() === 'later') this.wake();
      else this.refresh();
    });
  }

  /** Takes the user's changes, and brings the controls up to date. */
  refresh(): void {
    if (this.#isWriting || this.#isStopped) return;
    const { editor, controls, onLeave } = this.#needs;
    if (this.#isStarted) this.#takeChanges();
    const isOther = this.#isStarted && !editor.isInSync;
    if (isOther) onLeave();
    editor.sync();
    if (isOther) for (const field of this.#fields.values()) field.isDisturbed = true;
    if (!this.#isStarted) {
      this.#isStarted = true;
      this.#findFields();
      for (const path of this.paths()) editor.follow(path, this.#needs.initial(path));
      this.#takeChanges();
    }
    this.#fill(isOther);
    if (isOther) controls.markUntouched();
  }

  /** Writes all controls anew, also those that are being typed in. */
  reset(): void {
    for (const field of this.#fields.values()) field.isDisturbed = true;
    this.#fill(true);
    this.#needs.controls.markUntouched();
  }

  /** Gives the editor the text that controls still hold back. */
  takeTyping(): void {
    const { editor, controls } = this.#needs;
    for (const path of this.#isStarted ? this.paths() : [])
      if (controls.isTyping(path)) editor.change(path, controls.read(path, true));
  }

  stop(): void {
    this.#isStopped = true;
  }

  #render(): void {
    this.refresh();
    if (!this.#hasWritten) return;
    this.#hasWritten = false;
    if (this.#rounds++) return;
    const end = (): void => void (this.#rounds = 0);
    afterNextRender(end, { injector: this.#injector });
    // The server renders with no such hook.
    queueMicrotask(end);
  }

  /** Has the next render bring the controls up to date. */
  wake(): void {
    this.#wakes.update((count) => count + 1);
  }

  /** A form may gain and lose controls. */
  #findFields(): void {
    const { editor, controls, initial } = this.#needs;
    const paths = controls.paths(
      this.#isStarted ? (editor.row()?.shown ?? (initial([]) as Fields)) : undefined,
    );
    const keys = new Set(paths.map(keyOf));
    for (const [key, { path }] of this.#fields)
      if (!keys.has(key) && this.#fields.delete(key)) editor.undo([path]);
    for (const path of paths) {
      if (!this.#fields.has(keyOf(path)))
        this.#fields.set(keyOf(path), { path, last: copy(controls.initial(path)) });
    }
  }

  #takeChanges(): 'later' | undefined {
    const { editor, controls, onEdit } = this.#needs;
    const edited: Path[] = [];
    let isLater = false;
    this.#findFields();
    for (const field of this.#fields.values()) {
      const { path, last } = field;
      const [value, resizing] = [controls.read(path), controls.resizing?.(path)];
      if (isSame(value, last) && !resizing) continue;
      field.last = copy(value);
      const isRoomMade = resizing === 'to fit' && isSame(value, last);
      if (isRoomMade || this.#isReaction(field, resizing)) {
        field.isDisturbed = true;
        isLater ||= resizing !== 'to fit' || this.#rounds > 0;
        continue;
      }
      field.isDisturbed = false;
      editor.change(path, value);
      edited.push(...changedPaths(last, value).map((below) => [...path, ...below]));
    }
    if (!edited.length) return isLater ? 'later' : undefined;
    this.#hasWritten = false;
    if (editor.isInSync) onEdit(edited);
    return undefined;
  }

  #isReaction({ path, written, isDisturbed }: Field, resizing: string | undefined): boolean {
    const { editor, controls } = this.#needs;
    const isUnsaved = editor.isUnsaved(path);
    if (this.#rounds) return isUnsaved || !controls.isDirty(path);
    if (controls.isDirty(path)) return false;
    if (!editor.isInSync || isDisturbed) return true;
    if (!resizing || editor.changeOf(path)) return false;
    // The row's tags have changed, and the app's effect has added a control before this one ran.
    const shown = editor.row()?.shown;
    const isBehind = shown
      ? !written || !equal(written.value, valueAt(shown, path))
      : !editor.isNew;
    return isBehind || resizing === 'to fit';
  }

  #fill(isForced: boolean): void {
    const { editor, controls, initial, onFilled } = this.#needs;
    const hadWritten = this.#hasWritten;
    this.#isWriting = true;
    try {
      // A listener of one control may set another, which the next round puts right.
      for (let round = this.#rounds, isDue = true; isDue; round++) {
        this.#findFields();
        for (const field of this.#fields.values()) {
          const { path, last, written } = field;
          if (!isForced && controls.isTyping(path)) continue;
          const value = editor.follow(path, initial(path));
          const isNew = !written || !equal(value, written.value);
          const differs = field.isDisturbed
            ? round < MOST_WRITES
            : !isSame(value, last) && (isNew || round < MOST_WRITES);
          field.isDisturbed = false;
          if (!differs && (!isNew || editor.changeOf(path))) continue;
          field.last = copy(value);
          field.written = { value: field.last };
          if (controls.write(path, value)) this.#hasWritten = true;
        }
        isDue = false;
        for (const field of this.#fields.values()) {
          const value = controls.read(field.path);
          if (!controls.resizing?.(field.path) && isSame(value, field.last)) continue;
          field.last = copy(value);
          isDue = field.isDisturbed = round + 1 < MOST_WRITES;
        }
      }
      for (const path of this.paths())
        if (!editor.isDue(path) && !controls.isTyping(path)) controls.markPristine(path);
      onFilled();
    } finally {
      this.#isWriting = false;
    }
    if (this.#hasWritten && !hadWritten) this.wake();
  }
}
