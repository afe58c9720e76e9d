import { required } from '@angular/forms/signals';
import type { Outcome } from 'request-store';
import { expectTypeOf, it } from 'vitest';
import type { createTasks, Task } from '../forms/forms.fixture';
import { injectSignalForm } from './index';

declare const store: ReturnType<typeof createTasks>['store'];

it('has a field for each of the entity, optional or not', () => {
  const { form, save } = injectSignalForm(store, 1, (path) => required(path.note));
  expectTypeOf(form.note().value()).toEqualTypeOf<string>();
  expectTypeOf(form.size().value()).toEqualTypeOf<number | null>();
  expectTypeOf(form.address.zip().value()).toEqualTypeOf<string>();
  expectTypeOf(form.tags().value()).toEqualTypeOf<string[]>();
  expectTypeOf(save).returns.resolves.toEqualTypeOf<Outcome<Task>>();
});

it('takes options with a schema or without', () => {
  injectSignalForm(store, undefined, { create: true, initial: { owner: 1 } });
  injectSignalForm(store, () => store.rows().at(0), undefined, { operation: 'deep' });
});

it('refuses what does not fit the store', () => {
  // @ts-expect-error There is no such field.
  injectSignalForm(store, 1, (path) => required(path.titel));
  // @ts-expect-error The ids are numbers.
  injectSignalForm(store, 'a');
  // @ts-expect-error It is no update.
  injectSignalForm(store, 1, { operation: 'create' });
});
