// Between a field's value and a reactive form's controls, which may stand for only a part of it.
import { type AbstractControl, FormArray, FormControl, FormGroup } from '@angular/forms';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import { standsFor } from './edit/field-types';
import { isPlain, isSame, type Path, valueAt, withValueAt } from './edit/paths';

/** By the dotted name of an array, without indexes: makes the control of one of its items. */
export type ItemControls = Readonly<Record<string, ((item: never) => AbstractControl) | undefined>>;

/** What a control was last given. It stays with the control when the app moves that in its array. */
interface Origin {
  /** All of the value, with the fields that have no control. */
  readonly value: unknown;
  /** What the control held for it, such as its default for a missing value. */
  readonly content: unknown;
  /** Of an array: the controls that its first items were given to. */
  readonly items?: readonly AbstractControl[];
}

/** With `updateOn`, Angular keeps typed text from the control, and has no public sign of that. */
type Typing = AbstractControl & { _pendingChange?: boolean; _pendingValue?: unknown };

export function childrenOf(control: AbstractControl): [string, AbstractControl][] {
  const isParent = control instanceof FormGroup || control instanceof FormArray;
  return isParent ? Object.entries<AbstractControl>(control.controls as never) : [];
}

export function isTyping(control: Typing): boolean {
  return !!control._pendingChange || childrenOf(control).some(([, child]) => isTyping(child));
}

function isBlank(value: unknown): boolean {
  return isPlain(value) ? Object.values(value).every(isBlank) : isSame(value, '');
}

export class ReactiveValues {
  readonly #origins = new WeakMap<AbstractControl, Origin>();
  readonly #itemControls: ItemControls;

  constructor(itemControls: ItemControls) {
    this.#itemControls = itemControls;
  }

  /** Gives `next` what `replaced` was last given, where the app has swapped one control for another. */
  inherit(next: AbstractControl, replaced: AbstractControl): void {
    const origin = this.#origins.get(replaced);
    if (origin) this.#origins.set(next, origin);
  }

  read(control: Typing, withTyping: boolean): unknown {
    const origin = this.#origins.get(control);
    if (control instanceof FormArray) return this.#readItems(control, origin, withTyping);
    if (control instanceof FormGroup) {
      return childrenOf(control).reduce(
        (fields: unknown, [key, child]) => {
          const value = this.read(child, withTyping);
          const isKept = origin && isSame(value, valueAt(fields, [key]));
          return isKept ? fields : withValueAt(fields, [key], value);
        },
        origin ? origin.value : {},
      );
    }
    const content = withTyping && control._pendingChange ? control._pendingValue : control.value;
    return origin && equal(content, origin.content) ? origin.value : (content ?? null);
  }

  /** `name` is the path without indexes. True if a control has changed. Parents are not told of it. */
  write(control: AbstractControl, value: unknown, name: Path): boolean {
    let hasChanged = control instanceof FormArray && this.#fit(control, value, name);
    const children = childrenOf(control);
    const isArray = control instanceof FormArray;
    for (const [key, child] of children)
      if (this.write(child, valueAt(value, [key]), isArray ? name : [...name, key]))
        hasChanged = true;
    if (hasChanged) control.updateValueAndValidity({ onlySelf: true });
    if (control instanceof FormControl) {
      const content = value === undefined ? control.defaultValue : value;
      const isShown = equal(content, control.value) || standsFor(control.value, value);
      hasChanged = !isShown || isTyping(control);
      if (hasChanged) control.setValue(copy(content), { onlySelf: true });
      (control as Typing)._pendingChange &&= false;
    }
    const items = isArray ? children.map(([, child]) => child) : undefined;
    this.#origins.set(control, { value: copy(value), content: copy(control.getRawValue()), items });
    return hasChanged;
  }

  /** How many controls an array and those within it have too many or too few for what they were given. */
  misfit(control: AbstractControl): number {
    const { value } = this.#origins.get(control) ?? {};
    const own =
      control instanceof FormArray && this.#origins.has(control)
        ? Math.abs(control.length - (Array.isArray(value) ? value.length : 0))
        : 0;
    return childrenOf(control).reduce((sum, [, child]) => sum + this.misfit(child), own);
  }

  #fit(array: FormArray, value: unknown, name: Path): boolean {
    const key = name.join('.');
    const make = Object.hasOwn(this.#itemControls, key) ? this.#itemControls[key] : undefined;
    const items: unknown[] = Array.isArray(value) ? value : [];
    if (!make || array.length === items.length) return false;
    while (array.length > items.length) array.removeAt(-1, { emitEvent: false });
    for (const item of items.slice(array.length)) {
      const control = make(copy(item) as never);
      if (array.disabled) control.disable({ emitEvent: false });
      array.push(control, { emitEvent: false });
    }
    return true;
  }

  #readItems(array: FormArray, origin: Origin | undefined, withTyping: boolean): unknown {
    const given: unknown[] = Array.isArray(origin?.value) ? origin.value : [];
    this.#adopt(array, origin?.items ?? []);
    const items = array.controls.flatMap((control) => {
      const value = this.read(control, withTyping);
      const own = this.#origins.get(control);
      if (own?.value !== undefined) return [value];
      // A control that stands for no item of the row counts once it is filled in.
      const isEmpty = own ? value === undefined : control.pristine && isBlank(value);
      return isEmpty ? [] : [control.getRawValue()];
    });
    // Or it has fewer, and the items that have none stay.
    items.push(...given.slice(origin?.items?.length));
    return origin && !items.length && !given.length ? origin.value : items;
  }

  /**
   * An app may move a line by making its controls anew. A new control stands for a removed one if it
   * has that one's id, or where all have been replaced, its content.
   */
  #adopt(array: FormArray, before: readonly AbstractControl[]): void {
    const originOf = (control: AbstractControl): Origin | undefined => this.#origins.get(control);
    const fresh = array.controls.filter((control) => !originOf(control));
    if (!fresh.length) return;
    const taken = new Set(array.controls.map((control) => originOf(control)?.value));
    const free = before.filter((control) => !taken.has(originOf(control)?.value));
    const isRebuilt = !array.controls.some((control) => before.includes(control));
    for (const control of fresh) {
      const content = control.getRawValue();
      const id = valueAt(content, ['id']);
      const index = free.findIndex((old) =>
        id
          ? id === valueAt(originOf(old)?.value, ['id'])
          : isRebuilt && equal(content, old.getRawValue()),
      );
      if (index >= 0) this.#copyOrigins(free.splice(index, 1)[0], control);
    }
  }

  #copyOrigins(from: AbstractControl, to: AbstractControl): void {
    this.inherit(to, from);
    for (const [key, child] of childrenOf(to)) {
      const old = childrenOf(from).find(([name]) => name === key);
      if (old) this.#copyOrigins(old[1], child);
    }
  }
}
