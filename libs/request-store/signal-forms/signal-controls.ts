import { effect, type EffectRef, inject, Injector, type Signal, signal } from '@angular/core';
import type { ValidationError } from '@angular/forms/signals';
import type { ɵControls as Controls } from 'request-store/forms';
import type { FormModel } from './form-model';
import { childrenOf, type Tree } from './noting-tree';

type Messages = Parameters<Controls['showMessages']>[0];

export interface SignalControls extends Controls {
  /** The server's messages, each at the deepest field on its path. */
  errors(): ValidationError.WithOptionalFieldTree[];
}

function allOf(tree: Tree | undefined): Tree[] {
  return tree ? [tree, ...childrenOf(tree).flatMap(([, child]) => allOf(child))] : [];
}

/** What a field's controls hold, though a debounce may keep it from the model. */
function typedIn(tree: Tree): unknown {
  const [content, typed] = [tree().value(), tree().controlValue()];
  if (content !== typed) return typed;
  const changed = childrenOf(tree).filter(([, child]) => typedIn(child) !== child().value());
  if (!changed.length) return content;
  const next = Array.isArray(content) ? [...content] : { ...(content as object) };
  return Object.assign(
    next,
    Object.fromEntries(changed.map(([key, child]) => [key, typedIn(child)])),
  );
}

/**
 * Half a date and no date both have the value `''`, so no `input` event tells Angular when the user
 * begins a date, or deletes the rest of one.
 */
function rereadPartial(tree: Tree): void {
  const { errors, formFieldBindings } = tree();
  for (const { element } of formFieldBindings()) {
    const { value, validity } = element as Partial<HTMLInputElement>;
    if (value !== '' || !validity) continue;
    const isKnown = errors().some(({ kind }) => kind === 'parse');
    if (validity.badInput !== isKnown) element.dispatchEvent(new Event('input'));
  }
}

/**
 * Each of the entity's fields is one field here, with all that is nested in it. `used` names those
 * that the app has asked for. Call it in an injection context.
 */
export function signalControls(
  root: () => Tree,
  model: FormModel,
  used: Signal<ReadonlySet<string>>,
): SignalControls {
  const injector = inject(Injector);
  const messages = signal<Messages>([], {
    equal: (a, b) => JSON.stringify(a) === JSON.stringify(b),
  });
  /** The model has all the row's fields. A form that shows the title must not send a failed move. */
  const isUsed = (key: string): boolean => !used().size || used().has(key);

  /** The deepest field on a path. */
  const fieldAt = ([key, ...below]: readonly string[]): Tree | undefined => {
    let tree = isUsed(key) ? root()[key] : undefined;
    for (const step of below) {
      if (!tree?.[step]) break;
      tree = tree[step];
    }
    return tree;
  };

  /** Resolves when the validators' state next changes, or the form is destroyed. */
  const validated = async (): Promise<void> => {
    let watcher: EffectRef | undefined;
    await new Promise<void>((resolve) => {
      watcher = effect((onCleanup) => (root()().pending() ? onCleanup(resolve) : resolve()), {
        injector,
      });
    });
    watcher?.destroy();
  };

  return {
    paths: (entity) =>
      [...new Set([...model.keys(), ...Object.keys(entity ?? {})])].map((key) => [key]),
    initial: () => undefined,
    read: ([key], isClosing) => {
      const tree = isClosing && root()[key];
      return tree ? model.read(key, typedIn(tree)) : model.read(key);
    },
    write: ([key], value) => {
      const hasChanged = model.write(key, value);
      const tree = root()[key];
      // Text that a debounce holds would otherwise arrive after this.
      if (tree && used().has(key) && typedIn(tree) !== tree().value()) {
        for (const field of allOf(tree)) {
          const { value: content, controlValue } = field();
          if (controlValue() !== content()) controlValue.set(content());
        }
      }
      return hasChanged;
    },
    isActive: ([key]) => isUsed(key) && !root()[key]?.().disabled(),
    isTyping: ([key]) => {
      const tree = used().has(key) && root()[key];
      if (!tree) return false;
      // Half a date is no value, and reaches the form only as this error.
      const isUnread = tree()
        .errorSummary()
        .some(({ kind }) => kind === 'parse');
      return isUnread || typedIn(tree) !== tree().value();
    },
    isDirty: ([key]) => used().has(key) && !!root()[key]?.().dirty(),
    markPristine: ([key]) => {
      const tree = used().has(key) && root()[key];
      if (!tree || !tree().dirty()) return;
      const fields = allOf(tree).map((field) => field());
      // A reset writes the value anew, and would take the point out of "1." on its way to "1.5".
      const elements = fields.flatMap((field) =>
        field.formFieldBindings().map(({ element }) => element),
      );
      if (elements.some((element) => element.contains(element.ownerDocument.activeElement))) return;
      const touched = allOf(tree).filter((field) => field().touched() && !childrenOf(field).length);
      tree().reset();
      for (const field of touched) field().markAsTouched();
    },
    markUntouched: () => root()().reset(),
    showMessages: (next) => {
      const before = messages();
      messages.set(next);
      // Most templates, and Material's, show the errors of touched fields alone.
      if (messages() !== before) for (const { path } of next) fieldAt(path)?.().markAsTouched();
    },
    errors: () =>
      messages().flatMap(({ path, text }) => {
        const fieldTree = fieldAt(path) as never;
        return fieldTree ? [{ kind: 'server', message: text, fieldTree }] : [];
      }),
    validate: () => {
      const fields = allOf(root());
      for (const field of fields) rereadPartial(field);
      // Touching a field is what lets go of text that a debounce holds.
      for (const field of fields)
        if (field().controlValue() !== field().value()) field().markAsTouched();
      if (root()().pending()) return validated();
      const isValid = root()()
        .errorSummary()
        .every(({ kind }) => kind === 'server');
      if (!isValid) for (const field of allOf(root())) field().markAsTouched();
      return isValid;
    },
  };
}
