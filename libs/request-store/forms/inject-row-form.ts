import {
  assertInInjectionContext,
  ChangeDetectorRef,
  computed,
  DestroyRef,
  effect,
  inject,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import type { AbstractControl, FormGroup } from '@angular/forms';
import type { EntityId, Outcome, ɵRowWrites as RowWrites } from 'request-store';
import { filter, firstValueFrom } from 'rxjs';
import { bindRow } from './bound-row';
import { failureOn, isRefused, pendingOn, sets } from './field-status';
import { controlsOf, FormField } from './form-field';
import type { EntityOf, RowOf, UpdateOf, Whole } from './store-types';

declare const ngDevMode: unknown;

/** A reactive form that is bound to a row. */
export interface RowForm {
  /** Some control holds an edit that has not been sent, or was not saved. */
  readonly isDirty: Signal<boolean>;
  /** A write of one of the form's fields is waiting or under way. */
  readonly isPending: Signal<boolean>;
  /** Why the last write of the form's fields failed, for any reason. */
  readonly error: Signal<unknown>;
  /** Sends the changed fields as one update. It is `ignored` if there are none, or one is invalid. */
  save(): Promise<Outcome>;
  /** Shows the row's values again, and drops the form's failed writes. */
  discard(): void;
}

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
  options: { readonly operation?: NoInfer<UpdateOf<Store>> } = {},
): RowForm {
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertInInjectionContext(injectRowForm);
  const bound = bindRow({
    user: 'injectRowForm',
    store: () => store,
    row: typeof row === 'function' ? row : () => row,
    operation: () => options.operation,
  });
  const view = inject(ChangeDetectorRef, { optional: true });
  /** Counts changes of the fields, which are no signals. */
  const revision = signal(0);
  /** Failures whose messages no longer show. */
  const muted = new Set<number>();
  let known = new Map<AbstractControl, FormField>();
  let identity: object | undefined;
  let isWriting = false;
  let isDestroyed = false;

  const fields = (): FormField[] => [...known.values()];

  /** A form may gain and lose controls. */
  const findFields = (): void => {
    const before = known;
    known = new Map();
    for (const [control, path] of controlsOf(form))
      known.set(control, before.get(control) ?? new FormField(control, path));
    for (const [control, field] of before) if (!known.has(control)) field.destroy();
  };

  /** Brings the controls up to date, or with `reset`, puts them back to the row's values. */
  const refresh = (how: 'follow' | 'reset' = 'follow'): void =>
    untracked(() => {
      if (isWriting || isDestroyed) return;
      isWriting = true;
      try {
        const [state, before] = [bound.state(), identity];
        identity = bound.identity();
        findFields();
        for (const field of fields()) {
          if (how === 'reset' || (before && before !== identity)) field.reset(state);
          else if (state?.entity) field.follow(state);
          field.showMessages(state, muted);
        }
      } finally {
        isWriting = false;
      }
      revision.update((count) => count + 1);
      // A control's value and errors are no signals either.
      view?.markForCheck();
    });

  /** The failed updates that set one of `some`, and no field outside the form. */
  const failuresOf = (some: FormField[], state: RowWrites): RowWrites['failed'] =>
    state.failed.filter(
      (failed) =>
        failed.kind === 'update' &&
        some.some(({ path }) => sets(failed, path, state)) &&
        Object.keys(failed.changes ?? {}).every((key) => Object.hasOwn(form.controls, key)),
    );

  const onEdit = (): void => {
    const edited = fields().filter((field) => field.takeEdit());
    const state = identity && bound.state();
    if (!state || !edited.length || identity !== bound.identity()) return;
    // The server may have blamed one field for a clash with this other one.
    if (edited.some(({ isBlamed }) => !isBlamed))
      for (const { order } of state.failed) muted.add(order);
    const own = edited.filter(({ hasFailed }) => hasFailed);
    const setBack = failuresOf(own, state).filter(
      (failed) =>
        isRefused(failed) &&
        !fields().some((field) => sets(failed, field.path, state) && field.isChanged(state)),
    );
    bound.drop(setBack);
  };

  const save = (): Promise<Outcome> => {
    if (isWriting) return Promise.resolve({ kind: 'ignored' });
    refresh();
    if (form.pending) return saveWhenValidated();
    const groupsAreValid = fields().every(({ path }) =>
      path.every((_, depth) => !(depth ? form.get(path.slice(0, depth)) : form)?.errors),
    );
    if (!groupsAreValid || !fields().every(({ isValid }) => isValid)) {
      form.markAllAsTouched();
      return Promise.resolve({ kind: 'ignored' });
    }
    const state = bound.state();
    if (!state?.entity) return Promise.resolve({ kind: 'cancelled' });
    const changed = fields().filter(
      (field) => field.isChanged(state) || (field.hasFailed && field.control.enabled),
    );
    const reports = changed.map((field) => field.send());
    let sending = bound.save(changed.map(({ path, value }) => [path, value]));
    // The edits have gone into a failed draft, which has yet to be created.
    if (!state.confirmed && !state.pending.length)
      sending = (store as unknown as Retrying).retry(bound.id() as EntityId);
    refresh();
    return sending.then((outcome) => {
      for (const report of reports) report(outcome);
      refresh();
      return outcome;
    });
  };

  const saveWhenValidated = async (): Promise<Outcome> => {
    const before = identity;
    await firstValueFrom(form.statusChanges.pipe(filter((status) => status !== 'PENDING')));
    return before === bound.identity() ? save() : { kind: 'cancelled' };
  };

  findFields();
  effect(() => {
    bound.state();
    bound.identity();
    refresh();
  });
  const edits = form.valueChanges.subscribe(() => {
    if (isWriting) return;
    untracked(onEdit);
    // Before the first effect, a required input that names the row has no value yet.
    if (identity) refresh();
  });
  inject(DestroyRef).onDestroy(() => {
    isDestroyed = true;
    edits.unsubscribe();
    for (const field of fields()) field.destroy();
  });

  const ofFields = <Value>(read: (state: RowWrites | undefined) => Value): Signal<Value> =>
    computed(() => (revision(), read(bound.state())));

  return {
    isDirty: ofFields((state) => fields().some((field) => field.isChanged(state))),
    isPending: ofFields((state) => fields().some(({ path }) => pendingOn(state, path))),
    error: ofFields((state) => {
      const own = fields().map(({ path }) => failureOn(state, path));
      const failed = state?.failed.filter(
        (write) => write.kind === 'create' || own.includes(write),
      );
      return failed?.at(-1)?.error;
    }),
    save: () => untracked(save),
    discard: () =>
      untracked(() => {
        const state = bound.state();
        const own = fields().filter(({ hasFailed }) => hasFailed);
        if (state) bound.drop(failuresOf(own, state));
        refresh('reset');
      }),
  };
}

interface Retrying {
  retry(id: EntityId): Promise<Outcome>;
}
