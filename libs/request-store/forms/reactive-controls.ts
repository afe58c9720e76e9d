import { ChangeDetectorRef, inject } from '@angular/core';
import { type AbstractControl, FormArray, FormGroup } from '@angular/forms';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import { filter, firstValueFrom } from 'rxjs';
import type { Controls } from './edit/controls';
import { keyOf, type Path } from './edit/paths';
import { ServerErrors } from './server-errors';
import { childrenOf, isTyping, type ItemControls, ReactiveValues } from './reactive-values';

/** The controls of one field, as they were when it was last looked at. */
interface Layout {
  readonly controls: readonly AbstractControl[];
  readonly misfit: number;
}

/** The paths of the controls that each stand for a field. An array is one field. */
function pathsOf(control: AbstractControl, path: Path = []): Path[] {
  if (!(control instanceof FormGroup)) return [path];
  return childrenOf(control).flatMap(([key, child]) => pathsOf(child, [...path, key]));
}

function allOf(control: AbstractControl): AbstractControl[] {
  return [control, ...childrenOf(control).flatMap(([, child]) => allOf(child))];
}

/** Call it in an injection context. */
export function reactiveControls(form: FormGroup, itemControls: ItemControls = {}): Controls {
  const view = inject(ChangeDetectorRef, { optional: true });
  const values = new ReactiveValues(itemControls);
  const errors = new ServerErrors(form);
  const layouts = new Map<string, Layout>();
  const initials = new Map<string, unknown>();

  const at = (path: Path): AbstractControl => form.get([...path]) as AbstractControl;

  const survey = (path: Path): Layout => {
    const layout = { controls: allOf(at(path)), misfit: values.misfit(at(path)) };
    layouts.set(keyOf(path), layout);
    return layout;
  };

  return {
    paths: () => {
      const paths = pathsOf(form);
      const keys = new Set(paths.map(keyOf));
      for (const key of initials.keys()) if (!keys.has(key)) initials.delete(key);
      for (const path of paths) {
        const [key, control] = [keyOf(path), at(path)];
        if (!initials.has(key)) initials.set(key, copy(control.getRawValue()));
        const [known] = (layouts.get(key) ?? survey(path)).controls;
        if (known !== control && control instanceof FormArray) values.inherit(control, known);
      }
      return paths;
    },
    initial: (path) => initials.get(keyOf(path)),
    read: (path, isClosing = false) => at(path) && values.read(at(path), isClosing),
    write: (path, value) => {
      const control = at(path);
      if (!control) return false;
      const hasChanged = values.write(control, value, path);
      if (at(path)) survey(path);
      if (hasChanged) control.parent?.updateValueAndValidity();
      return hasChanged;
    },
    resizing: (path) => {
      if (!at(path)) return undefined;
      const [before, after] = [layouts.get(keyOf(path)), survey(path)];
      if (!before || equal(before.controls, after.controls)) return undefined;
      return after.misfit < before.misfit || !(at(path) instanceof FormArray)
        ? 'to fit'
        : 'otherwise';
    },
    isActive: (path) => !!at(path)?.enabled,
    isTyping: (path) => !!at(path) && isTyping(at(path)),
    isDirty: (path) => !!at(path)?.dirty,
    markPristine: (path) => void (at(path)?.dirty && at(path).markAsPristine()),
    markUntouched: () => form.markAsUntouched(),
    showMessages: (messages) => {
      errors.show(messages);
      // A control's value and errors are no signals.
      view?.markForCheck();
    },
    validate: () => {
      if (form.pending)
        return firstValueFrom(form.statusChanges.pipe(filter((status) => status !== 'PENDING')));
      const isValid = allOf(form).every(({ errors }) =>
        Object.keys(errors ?? {}).every((name) => name === 'server'),
      );
      if (!isValid) form.markAllAsTouched();
      return isValid;
    },
  };
}
