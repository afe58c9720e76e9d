import { assertInInjectionContext, DestroyRef, inject } from '@angular/core';
import { type AbstractControl, type FormGroup, FormResetEvent } from '@angular/forms';
import { bindForm, type RowForm } from './edit/bind-form';
import { reactiveControls } from './reactive-controls';
import type { EntityOf, FormOptions, RowOf, Whole } from './store-types';

declare const ngDevMode: unknown;

/** The names of the controls that have no field, or a field of another type. */
type Misfits<Value, Entity> = {
  [Key in keyof Value & string]: Key extends keyof Entity
    ? NonNullable<Value[Key]> extends Entity[Key]
      ? never
      : NonNullable<Value[Key] | Entity[Key]> extends Exclude<object, Whole>
        ? NonNullable<Value[Key]> extends Whole
          ? Key
          : `${Key}.${Misfits<NonNullable<Value[Key]>, NonNullable<Entity[Key]>>}`
        : Key
    : string extends Key
      ? never
      : Key;
}[keyof Value & string];

type Fitting<Names> = [Names] extends [never] ? unknown : { controlsThatFitNoField: Names };

/** The dotted names of an entity's arrays, without indexes, each with the type of its items. */
type Arrays<
  Value,
  Name extends string = '',
  Depth extends unknown[] = [],
> = Depth['length'] extends 5
  ? never
  : Value extends readonly (infer Item)[]
    ? [Name, Item] | (Item extends Whole ? never : Arrays<Item, Name, [...Depth, 0]>)
    : Value extends Whole
      ? never
      : {
          [Key in keyof Value & string]: Arrays<
            NonNullable<Value[Key]>,
            Name extends '' ? Key : `${Name}.${Key}`,
            [...Depth, 0]
          >;
        }[keyof Value & string];

type ItemControlsOf<Entity> = {
  readonly [Pair in Arrays<Entity> & [string, unknown] as Pair[0]]?: (
    item: Pair[1],
  ) => AbstractControl;
};

/**
 * Keeps a reactive form in step with a row, saves its changed fields, and puts the server's
 * messages on its controls as the error `server`. Call it in an injection context.
 *
 * @example
 * readonly form = inject(NonNullableFormBuilder).group({ title: '', done: false });
 * readonly todo = injectRowForm(this.store, this.id, this.form);
 */
export function injectRowForm<
  Store extends { entity(id: never): object | undefined },
  Form extends FormGroup,
>(
  store: Store,
  row: NoInfer<RowOf<Store> | (() => RowOf<Store>)>,
  form: Form & NoInfer<Fitting<Misfits<ReturnType<Form['getRawValue']>, EntityOf<Store>>>>,
  options: NoInfer<
    FormOptions<Store> & {
      /** For each `FormArray`, by name: makes the control of one item, so that it can follow the row. */
      readonly itemControls?: ItemControlsOf<EntityOf<Store>>;
    }
  > = {},
): RowForm<EntityOf<Store>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertInInjectionContext(injectRowForm);
  const { handle, changed, emptied } = bindForm(
    { ...options, user: 'injectRowForm', store, row },
    reactiveControls(form, options.itemControls),
  );
  const listening = form.valueChanges.subscribe(changed);
  listening.add(
    form.events.subscribe(
      (event) => event instanceof FormResetEvent && event.source === form && emptied(),
    ),
  );
  inject(DestroyRef).onDestroy(() => listening.unsubscribe());
  return handle;
}
