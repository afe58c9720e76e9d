import { FormControl, FormGroup, type UntypedFormGroup } from '@angular/forms';
import { it } from 'vitest';
import type { createTasks } from './forms.fixture';
import { injectRowForm } from './index';

declare const store: ReturnType<typeof createTasks>['store'];
declare const untyped: UntypedFormGroup;
const text = new FormControl('');

it('takes a form of some of the fields', () => {
  const address = new FormGroup({ zip: text });
  const tags = new FormControl(['a']);
  injectRowForm(store, 1, new FormGroup({ title: text, note: text, address, tags }));
  injectRowForm(store, () => store.rows().at(0), untyped, { operation: 'deep' });
});

it('refuses what does not fit the store', () => {
  // @ts-expect-error There is no such field.
  injectRowForm(store, 1, new FormGroup({ titel: text }));
  // @ts-expect-error Nor such a nested one.
  injectRowForm(store, 1, new FormGroup({ address: new FormGroup({ town: text }) }));
  // @ts-expect-error Not even beside all the right ones.
  injectRowForm(store, 1, new FormGroup({ address: new FormGroup({ city: text, town: text }) }));
  // @ts-expect-error The field is a boolean.
  injectRowForm(store, 1, new FormGroup({ done: text }));
  // @ts-expect-error The ids are numbers.
  injectRowForm(store, 'a', untyped);
  // @ts-expect-error It is no update.
  injectRowForm(store, 1, untyped, { operation: 'create' });
});
