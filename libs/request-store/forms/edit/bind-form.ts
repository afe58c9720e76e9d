import { computed, DestroyRef, inject, type Signal, signal, untracked } from '@angular/core';
import { type EntityId, type Outcome, ɵfieldAccess as fieldAccess } from 'request-store';
import type { Binding } from './bound-row';
import type { Controls } from './controls';
import { Editor } from './editor';
import {
  failedDraftOf,
  failureOn,
  isRefused,
  type Message,
  messagesOf,
  pendingOn,
} from './field-status';
import type { Examples } from './field-types';
import { FormSync } from './form-sync';
import { type Fields, isSame, overlap, type Path, valueAt, withValueAt } from './paths';

/** A form that is bound to a row. */
export interface RowForm<Entity = unknown> {
  /** The row's id, which follows a create or a rename. Undefined while there is no row. */
  readonly id: Signal<EntityId | undefined>;
  /** Some control holds an edit that has not been sent, or was not saved. */
  readonly isDirty: Signal<boolean>;
  /** A write of one of the form's fields is waiting or under way. */
  readonly isPending: Signal<boolean>;
  /** Why the last write of the form's fields failed, for any reason. */
  readonly error: Signal<unknown>;
  /** Sends the changed fields as one update, or creates the row. It is `ignored` if nothing has changed, or a control is invalid. */
  save(): Promise<Outcome<Entity>>;
  /** Shows the row's values again, and drops the form's failed writes. */
  discard(): void;
  /** Lets go of the row that the form has created and empties it, so that the next `save()` creates another. */
  startNew(): void;
}

export interface FormBinding {
  readonly user: string;
  readonly store: object;
  readonly row: ReturnType<Binding['row']> | Binding['row'];
  readonly operation?: string;
  readonly create?: boolean | string;
  readonly initial?: object | (() => object);
}

export interface BoundForm {
  readonly handle: RowForm<never>;
  /** Call it when a control's value has changed. */
  changed(): void;
  /** Call it when the form has gained a field. */
  grown(): void;
  /** The app has emptied the form, which is nothing to bring back when it opens again. */
  emptied(): void;
  readonly examples: Examples;
}

/** All that a reactive form and a signal form do alike. Call it in an injection context. */
export function bindForm(binding: FormBinding, controls: Controls): BoundForm {
  const { user, store, row, operation, create, initial } = binding;
  const editor = new Editor({
    user,
    store: () => store,
    row: typeof row === 'function' ? row : () => row,
    operation: () => operation,
    create,
    showsFailed: () => true,
    takesBack: true,
  });
  /** Counts changes of the controls, which may be no signals. */
  const revision = signal(0);
  /** Failures whose messages no longer show. */
  const muted = new Set<number>();
  let messages: Message[] = [];
  let isEmptied = false;

  const given = (): Fields =>
    (typeof initial === 'function' ? initial() : (initial ?? {})) as Fields;
  const initialOf = (path: Path): unknown => valueAt(given(), path) ?? controls.initial(path);
  const active = (): Path[] => sync.paths().filter((path) => controls.isActive(path));

  const messagesAt = (field: Path): Message[] => {
    const [failed, change] = [failureOn(editor.row(), field), editor.changeOf(field)];
    if (!failed || muted.has(failed.order)) return [];
    return messagesOf(failed, field).filter(({ path }) => {
      const below = path.slice(field.length);
      return isSame(valueAt(change?.from, below), valueAt(change?.value, below));
    });
  };

  const leave = (): void => {
    sync.takeTyping();
    if (isEmptied) editor.undo(sync.paths());
    isEmptied = false;
  };

  const sync: FormSync = new FormSync({
    editor,
    controls,
    initial: initialOf,
    onLeave: leave,
    onEdit: (edited) => {
      isEmptied = false;
      // The server may have blamed one field for a clash with this other one.
      if (edited.some((path) => !messages.some((message) => overlap(message.path, path))))
        for (const { order } of editor.row()?.failed ?? []) muted.add(order);
      editor.dropSetBack(active());
    },
    onFilled: () => {
      messages = sync.paths().flatMap(messagesAt);
      controls.showMessages(messages);
      revision.update((count) => count + 1);
    },
  });

  const createRow = (replacing?: Fields): Promise<Outcome> => {
    const paths = active();
    const draft = paths.reduce<unknown>(
      (fields, path) => withValueAt(fields, path, editor.follow(path, initialOf(path))),
      replacing ?? given(),
    );
    if (replacing) editor.dropDraft();
    return editor.create(draft as Fields, paths);
  };

  const send = (): Promise<Outcome> => {
    if (editor.isNew) return createRow();
    const [due, draft] = [
      active().filter((path) => editor.isDue(path)),
      failedDraftOf(editor.row()),
    ];
    if (!draft) return editor.save(due, true);
    if (editor.canUpdate()) void editor.save(due, true);
    // A correction goes into a draft through an update. A store that has none gets a new draft.
    else if (create && isRefused(draft)) return createRow(draft.input as Fields);
    return editor.retryDraft();
  };

  const save = async (): Promise<Outcome> => {
    if (sync.isWriting) return { kind: 'ignored' };
    sync.refresh();
    const [verdict, { identity }] = [controls.validate(), editor.place()];
    if (verdict instanceof Promise) {
      await verdict;
      return untracked(() => (editor.isAt(identity) ? save() : { kind: 'cancelled' }));
    }
    if (!verdict) return { kind: 'ignored' };
    // Validating has let go of text that a debounce held back.
    sync.refresh();
    const sending = send();
    const { row: saved, access } = editor.place();
    sync.refresh();
    const outcome = await sending;
    untracked(() => sync.refresh());
    // The answer may be empty, a part or an acknowledgement.
    const entity =
      outcome.kind === 'succeeded' && saved && untracked(() => access.read(saved).confirmed);
    return entity ? { kind: 'succeeded', value: entity } : outcome;
  };

  inject(DestroyRef).onDestroy(() =>
    untracked(() => {
      leave();
      sync.stop();
      editor.close();
      controls.showMessages([]);
    }),
  );

  const ofFields = <Value>(read: (paths: Path[]) => Value): Signal<Value> =>
    computed(() => (revision(), read(active())));

  const handle: RowForm<never> = {
    id: computed(() => editor.id()),
    isDirty: ofFields(
      (paths) => !!failedDraftOf(editor.row()) || paths.some((path) => editor.isUnsaved(path)),
    ),
    isPending: ofFields((paths) => {
      const row = editor.row();
      const isCreating = !!row?.pending.some(({ kind }) => kind === 'create');
      return isCreating || paths.some((path) => pendingOn(row, path));
    }),
    error: ofFields((paths) => {
      const own = paths.map((path) => failureOn(editor.row(), path));
      const failed = editor
        .row()
        ?.failed.filter((one) => one.kind === 'create' || own.includes(one));
      return failed?.at(-1)?.error;
    }),
    save: () => untracked(save) as Promise<Outcome<never>>,
    discard: () =>
      untracked(() => {
        if (sync.isWriting) return;
        sync.refresh();
        editor.undo(
          sync.paths().filter((path) => controls.isActive(path) || controls.isDirty(path)),
        );
        editor.discard(active());
        editor.dropDraft();
        sync.reset();
      }),
    startNew: () =>
      untracked(() => {
        sync.refresh();
        if (editor.isNew) editor.undo(sync.paths());
        editor.startNew();
        sync.refresh();
      }),
  };

  return {
    handle,
    changed: () => sync.changed(),
    grown: () => sync.wake(),
    emptied: () => void (isEmptied = !sync.isWriting),
    // A template's input has no value until the first effect.
    examples: () =>
      sync.isStarted ? [given(), ...editor.examples()] : fieldAccess(store, user).entities(),
  };
}
