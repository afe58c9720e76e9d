import { effect, untracked } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormArray, FormControl, FormGroup, type UntypedFormGroup } from '@angular/forms';
import { describe, expect, it } from 'vitest';
import { inComponent } from '../src/todo-store.fixture';
import { createTasks, task, type Task } from './forms.fixture';
import { injectRowForm } from './index';

const text = (value = '') => new FormControl<string | undefined>(value);
const LINES = [
  { id: 1, qty: 1, note: 'one' },
  { id: 2, qty: 2, note: 'two' },
];

async function render() {
  TestBed.tick();
  await Promise.resolve();
  TestBed.tick();
}

describe.each(['before', 'after'])("an effect of the app's that runs %s the form's", (when) => {
  const fits = {
    'adds blank controls': (tags: FormArray, values: string[]) => {
      while (tags.length < values.length) tags.push(text());
      while (tags.length > values.length) tags.removeAt(-1);
    },
    'makes all controls anew': (tags: FormArray, values: string[]) => {
      tags.clear();
      for (const value of values) tags.push(text(value));
    },
  };

  it.each(Object.entries(fits))('and %s makes no edit', async (_, fit) => {
    const { store, sent } = createTasks();
    store.receive([task(1, { tags: ['x', 'y'] })]);
    const form: UntypedFormGroup = new FormGroup({ title: text(), tags: new FormArray([]) });
    const follow = () =>
      effect(() => {
        const values = store.entity(1)?.tags ?? [];
        untracked(() => fit(form.controls['tags'] as FormArray, values));
      });
    const bound = inComponent(() => {
      if (when === 'before') follow();
      const bound = injectRowForm(store, 1, form);
      if (when === 'after') follow();
      return bound;
    });
    for (const tags of [['new', 'x', 'y'], ['y'], ['a', 'b']]) {
      await render();
      store.receive([task(1, { tags })]);
      await render();
      expect([form.value.tags, bound.isDirty()]).toEqual([tags, false]);
    }
    form.controls['title'].setValue('mine');
    void bound.save();
    expect(sent()).toEqual([{ title: 'mine' }]);
  });
});

describe('a reactive form', () => {
  function setup(controls: object, fields: object = {}) {
    const tasks = createTasks();
    tasks.store.receive([task(1, fields as Partial<Task>)]);
    const form: UntypedFormGroup = new FormGroup(controls);
    return { ...tasks, form, bound: inComponent(() => injectRowForm(tasks.store, 1, form)) };
  }

  it.each([
    ['note', { note: null }],
    ['address.zip', { address: { city: 'Oslo', zip: null } }],
  ])('clears %s on the server when its control is set to undefined', (name, changes) => {
    const { form, bound, sent } = setup(
      { note: text(), address: new FormGroup({ zip: text() }) },
      { note: 'n' },
    );
    form.get(name)?.setValue(undefined);
    void bound.save();
    expect(JSON.parse(JSON.stringify(sent()))).toEqual([changes]);
  });

  it("takes a listener's answer to the row's change for no edit", async () => {
    const { form, store, bound } = setup({ owner: new FormControl(0), title: text() });
    form.controls['owner'].valueChanges.subscribe(() => form.controls['title'].setValue(''));
    store.receive([task(1, { owner: 3 })]);
    await render();
    expect([form.value, bound.isDirty()]).toEqual([{ owner: 3, title: 't1' }, false]);
  });

  it("takes a listener's answer to the user's change for a part of it", async () => {
    const { form, bound, sent } = setup({ owner: new FormControl(0), title: text() });
    await render();
    form.controls['owner'].valueChanges.subscribe(() => form.controls['title'].setValue(''));
    form.controls['owner'].setValue(3);
    void bound.save();
    expect(sent()).toEqual([{ owner: 3, title: '' }]);
  });

  const line = (qty = 0) => new FormGroup({ qty: new FormControl(qty) });

  it('keeps the items that an array has no control for', async () => {
    const lines = new FormArray([line()]);
    const { bound, sent } = setup({ lines }, { lines: LINES });
    await render();
    lines.at(0).setValue({ qty: 5 });
    void bound.save();
    expect(sent()).toEqual([{ lines: [{ ...LINES[0], qty: 5 }, LINES[1]] }]);
  });

  it('knows its lines again when the app moves them by making their controls anew', async () => {
    const lines = new FormArray([line(), line()]);
    const { bound, sent } = setup({ lines }, { lines: LINES });
    await render();
    lines.clear({ emitEvent: false });
    lines.push([line(2), line(1)]);
    void bound.save();
    expect(sent()).toEqual([{ lines: [LINES[1], LINES[0]] }]);
  });

  it('fills a control that is added later, and forgets the edit of one that is removed', async () => {
    const { form, bound, sent } = setup({ title: text() }, { note: 'n' });
    await render();
    form.addControl('note', text());
    form.controls['title'].setValue('mine');
    form.removeControl('title');
    await render();
    void bound.save();
    expect([form.value, sent()]).toEqual([{ note: 'n' }, []]);
  });
});
