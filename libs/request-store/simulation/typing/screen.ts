import { effect, untracked } from '@angular/core';
import {
  type AbstractControl,
  FormArray,
  FormControl,
  FormGroup,
  type UntypedFormGroup,
} from '@angular/forms';
import type { FieldState } from '@angular/forms/signals';
import type { EntityId } from 'request-store';
import { injectRowForm, type RowForm } from 'request-store/forms';
import { injectSignalForm } from 'request-store/signal-forms';
import type { Line, Order } from './order';
import type { Setup } from './schedule';
import type { Store } from './subject';

/** An open form, as far as a user can see and work it. */
export interface Screen {
  readonly handle: RowForm<Order>;
  read(): Partial<Order>;
  /** `name` has dots, as in `lines.0.qty`. */
  type(name: string, value: unknown): void;
  /** Takes out the line at `from` or a new one, and puts it in at `to`, if there is one. */
  moveLine(from: number | Line, to: number | undefined): void;
  messagesAt(name: string): unknown[];
}

type Tree = (() => FieldState<unknown>) & { readonly [key: string]: Tree };

const TEXTS = ['slug', 'title', 'note', 'dueAt'];
const OPTIONS = { create: true, initial: { owner: 'o' } };

/** Call it in an injection context. */
export function openScreen({ form }: Setup, store: Store, id: EntityId | undefined): Screen {
  return form === 'signal'
    ? signalScreen(store, id)
    : reactiveScreen(store, id, form !== 'reactive');
}

function reactiveScreen(store: Store, id: EntityId | undefined, hasEffect: boolean): Screen {
  const text = (): FormControl => new FormControl('', { nonNullable: true });
  const line = (qty = 0): FormGroup => new FormGroup({ qty: new FormControl(qty) });
  const [tags, lines] = [new FormArray<FormControl>([]), new FormArray<FormGroup>([])];
  const form: UntypedFormGroup = new FormGroup({
    ...Object.fromEntries(TEXTS.map((name) => [name, text()])),
    address: new FormGroup({ city: text(), zip: text() }),
    tags,
    lines,
  });
  const itemControls = { lines: () => line(), ...(!hasEffect && { tags: text }) };
  const handle = injectRowForm(store, id, form, { ...OPTIONS, itemControls });
  if (hasEffect) {
    effect(() => {
      const length = store.entity(handle.id() ?? '')?.tags?.length ?? 0;
      untracked(() => {
        while (tags.length < length) tags.push(text());
      });
    });
  }
  const at = (name: string): AbstractControl => form.get(name) as AbstractControl;
  return {
    handle,
    read: () => {
      const value = form.getRawValue();
      // The effect never takes a control away, and an empty one at the end is room for another tag.
      while (hasEffect && value.tags.at(-1) === '') value.tags.pop();
      return value;
    },
    type: (name, value) => {
      at(name).markAsDirty();
      at(name).setValue(value);
    },
    moveLine: (from, to) => {
      const control = typeof from === 'number' ? lines.at(from) : line(from.qty);
      if (typeof from === 'number') lines.removeAt(from, { emitEvent: to === undefined });
      if (to !== undefined) lines.insert(to, control);
    },
    messagesAt: (name) => at(name).errors?.['server'] ?? [],
  };
}

function signalScreen(store: Store, id: EntityId | undefined): Screen {
  const handle = injectSignalForm(store, id, OPTIONS);
  const at = (name: string): Tree =>
    name.split('.').reduce((tree, key) => tree[key], handle.form as unknown as Tree);
  const valueOf = (name: string): never => at(name)().value() as never;
  const items = (name: string): Tree[] => [...(at(name) as unknown as Tree[])];
  return {
    handle,
    // As a template would.
    read: () => ({
      ...Object.fromEntries(TEXTS.map((name) => [name, valueOf(name)])),
      address: { city: valueOf('address.city'), zip: valueOf('address.zip'), geo: '' },
      tags: items('tags').map((tag) => tag().value() as string),
      lines: items('lines').map((line) => ({ qty: line['qty']().value() as number })),
    }),
    type: (name, value) => {
      at(name)().markAsDirty();
      at(name)().value.set(value);
    },
    moveLine: (from, to) => {
      const lines = [...(valueOf('lines') as Line[])];
      const [line] = typeof from === 'number' ? lines.splice(from, 1) : [from];
      if (to !== undefined) lines.splice(to, 0, line);
      at('lines')().value.set(lines);
    },
    messagesAt: (name) =>
      at(name)()
        .errors()
        .map(({ message }) => message),
  };
}
