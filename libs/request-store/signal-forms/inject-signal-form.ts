import { assertInInjectionContext, effect, signal, untracked } from '@angular/core';
import {
  apply,
  type FieldTree,
  form,
  type SchemaOrSchemaFn,
  validateTree,
} from '@angular/forms/signals';
import {
  type RowForm,
  ɵbindForm as bindForm,
  ɵblankFor as blankFor,
  type ɵEntityOf as EntityOf,
  type ɵFormOptions as FormOptions,
  type ɵRowOf as RowOf,
} from 'request-store/forms';
import { FormModel } from './form-model';
import { blankOfInput, noteInputTypes } from './input-types';
import { notingTree, type Tree } from './noting-tree';
import { notingPath } from './shape';
import { signalControls } from './signal-controls';

declare const ngDevMode: unknown;

/** What a form holds for a value. Every field is there: missing text is `''`, a missing number `null`. */
type FormValue<Value> = [NonNullable<Value>] extends [string]
  ? NonNullable<Value> | (Value extends string ? never : '')
  : [NonNullable<Value>] extends [boolean]
    ? boolean
    : [NonNullable<Value>] extends [readonly (infer Item)[]]
      ? FormValue<Item>[]
      : [NonNullable<Value>] extends [number | bigint | Date | Blob]
        ? Exclude<Value, undefined> | (Value extends undefined ? null : never)
        : [NonNullable<Value>] extends [object]
          ? {
              -readonly [Key in keyof NonNullable<Value> & string]: FormValue<
                NonNullable<Value>[Key]
              >;
            }
          : Exclude<Value, undefined>;

/** A signal form that is bound to a row. */
export interface SignalRowForm<Entity> extends RowForm<Entity> {
  /** The fields, for `[formField]`. The server's messages are among their errors, of kind `server`. */
  readonly form: FieldTree<FormValue<Entity>>;
}

/**
 * Makes a signal form of a row. It follows the row, saves what the user has changed, and puts the
 * server's messages at their fields. Call it in an injection context. It needs Angular 21.2.
 *
 * @example
 * readonly todo = injectSignalForm(inject(TodoStore), this.id, (path) => required(path.title));
 */
export function injectSignalForm<Store extends { entity(id: never): object | undefined }>(
  store: Store,
  row: NoInfer<RowOf<Store> | (() => RowOf<Store>)>,
  schema?: NoInfer<SchemaOrSchemaFn<FormValue<EntityOf<Store>>>>,
  options?: NoInfer<FormOptions<Store>>,
): SignalRowForm<EntityOf<Store>>;
/** The same, for a form with no rules. */
export function injectSignalForm<Store extends { entity(id: never): object | undefined }>(
  store: Store,
  row: NoInfer<RowOf<Store> | (() => RowOf<Store>)>,
  options: NoInfer<FormOptions<Store>>,
): SignalRowForm<EntityOf<Store>>;
export function injectSignalForm(
  store: object,
  row: Parameters<typeof bindForm>[0]['row'],
  third?: object,
  fourth?: object,
): unknown {
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertInInjectionContext(injectSignalForm);
  const hasNoSchema = !!third && Object.getPrototypeOf(third) === Object.prototype;
  const [schema, options] = hasNoSchema ? [undefined, third] : [third, fourth];
  const used = signal<ReadonlySet<string>>(new Set());
  const shapes = signal(0);

  const model: FormModel = new FormModel(
    (shape) => {
      const blank = blankFor(bound.examples, shape.path, shape.isItem);
      return blank === undefined ? blankOfInput(shape) : blank;
    },
    (keys) => {
      for (const key of keys) use(key);
      bound.changed();
    },
  );
  const use = (key: string): void => {
    if (!used().has(key)) used.update((keys) => new Set([...keys, key]));
  };

  const tree = form(
    model.signal,
    (path) => {
      if (typeof schema === 'function') schema(notingPath(path, model.shape));
      else if (schema) apply(path, schema as never);
      // Not a submission's errors, which would block the next submit, and cannot come late.
      validateTree(path, () => controls.errors());
    },
    // `submit()` refuses to run while another is pending, which offline could be for hours.
    { submission: { action: async () => void bound.handle.save(), ignoreValidators: 'all' } },
  ) as unknown as Tree;
  const controls = signalControls(() => tree, model, used);
  const bound = bindForm({ ...options, user: 'injectSignalForm', store, row }, controls);
  for (const key of model.shape.children.keys()) model.refill(key);

  model.shape.isUsed = true;
  effect(() => {
    shapes();
    if (noteInputTypes(tree, model.shape))
      untracked(() => model.keys().forEach((key) => model.refill(key)));
  });

  const fields = notingTree(tree, model.shape, ({ path: [key] }) => {
    use(key);
    model.refill(key);
    bound.grown();
    shapes.update((count) => count + 1);
  });
  return { ...bound.handle, form: fields };
}
