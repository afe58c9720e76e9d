import { Component, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  FormControl,
  FormGroup,
  NonNullableFormBuilder,
  ReactiveFormsModule,
  Validators,
} from '@angular/forms';
import { describe, expect, it } from 'vitest';
import { createTasks, refusal, task, type } from './forms.fixture';
import { injectRowForm } from './index';

function setup(operation?: 'update' | 'keep' | 'deep') {
  const tasks = createTasks();
  const builder = TestBed.inject(NonNullableFormBuilder);
  const form = builder.group({
    title: ['', Validators.required],
    note: '',
    address: builder.group({ city: '' }),
  });
  const id = signal<number | undefined>(1);
  const bound = TestBed.runInInjectionContext(() =>
    injectRowForm(tasks.store, id, form, { operation }),
  );
  TestBed.tick();
  const refuse = async (errors: Record<string, string[]>) => {
    const saving = bound.save();
    tasks.update.fail(refusal(errors));
    TestBed.tick();
    await saving;
  };
  return { ...tasks, ...form.controls, form, id, bound, refuse };
}

describe('a form', () => {
  it('follows the row in the controls that hold no edit', () => {
    const { form, title, store, bound } = setup();
    expect(form.value).toEqual({ title: 't1', note: '', address: { city: 'Oslo' } });
    title.setValue('mine');
    store.receive([task(1, { title: 'theirs', note: 'n' })]);
    TestBed.tick();
    expect([title.value, form.value.note, bound.isDirty()]).toEqual(['mine', 'n', true]);
    bound.discard();
    expect([title.value, bound.isDirty()]).toEqual(['theirs', false]);
  });

  it('sends nothing when nothing changed', async () => {
    const { title, bound, sent } = setup();
    title.setValue('x');
    title.setValue('t1');
    expect([await bound.save(), sent()]).toEqual([{ kind: 'ignored' }, []]);
  });

  it.each([
    ['update', { city: 'Rome', zip: '1' }],
    ['deep', { city: 'Rome' }],
  ] as const)('saves only its changed fields through %s', async (operation, address) => {
    const { form, bound, sent, update } = setup(operation);
    form.patchValue({ address: { city: 'Rome' } });
    form.markAllAsDirty();
    const saving = bound.save();
    expect([sent(), bound.isPending(), bound.isDirty()]).toEqual([[{ address }], true, false]);
    update.answer(task(1, { address: { city: 'ROME', zip: '1' } }));
    await saving;
    expect([form.value.address, form.pristine]).toEqual([{ city: 'ROME' }, true]);
  });

  it('keeps an edit that is made during a save, even one back to the old value', async () => {
    const { title, bound, update } = setup();
    title.setValue('a');
    const saving = bound.save();
    title.setValue('t1');
    update.answer(task(1, { title: 'a' }));
    await saving;
    TestBed.tick();
    expect([title.value, bound.isDirty()]).toEqual(['t1', true]);
  });

  it('does not send an invalid form, and waits for an asynchronous validator', async () => {
    const { title, bound, sent } = setup();
    title.setValue('');
    expect([await bound.save(), title.touched]).toEqual([{ kind: 'ignored' }, true]);
    title.addAsyncValidators(async () => null);
    title.setValue('a');
    void bound.save();
    expect(sent()).toEqual([]);
    await expect.poll(sent).toEqual([{ title: 'a' }]);
  });

  it('drops its edits when it is given another row', () => {
    const { title, id, bound, sent } = setup();
    title.setValue('mine');
    id.set(2);
    void bound.save();
    expect([title.value, sent()]).toEqual(['t2', []]);
  });

  it('keeps its edits when the row is removed', async () => {
    const { title, store, bound } = setup();
    title.setValue('mine');
    store.evict([1]);
    expect([await bound.save(), title.value]).toEqual([{ kind: 'cancelled' }, 'mine']);
  });

  it('creates a refused draft again, with the correction', async () => {
    const { title, id, store, create, bound } = setup();
    void store.create(task(1));
    id.set(store.ids().at(-1));
    create.fail(refusal({ title: ['Taken.'] }));
    TestBed.tick();
    expect(title.errors).toEqual({ server: ['Taken.'] });
    title.setValue('free');
    const saving = bound.save();
    expect(create.calls[1].input.title).toBe('free');
    create.answer(task(7, { title: 'free' }));
    expect([(await saving).kind, title.value, title.valid]).toEqual(['succeeded', 'free', true]);
  });

  it('takes its row from a required input, and keeps text that waits for a blur', () => {
    const { store } = createTasks();
    @Component({
      imports: [ReactiveFormsModule],
      template: '<form [formGroup]="form"><input formControlName="title" /></form>',
    })
    class Host {
      id = input.required<number>();
      form = new FormGroup({ title: new FormControl('') }, { updateOn: 'blur' });
      bound = injectRowForm(store, this.id, this.form);
    }
    const fixture = TestBed.createComponent(Host);
    fixture.componentRef.setInput('id', 1);
    TestBed.tick();
    const element = fixture.nativeElement.querySelector('input');
    expect(element.value).toBe('t1');
    type(element, 'mine');
    store.receive([task(1, { title: 'theirs' })]);
    TestBed.tick();
    expect(element.value).toBe('mine');
  });
});

describe.each(['update', 'keep'] as const)('a form whose save through %s is refused', (name) => {
  it('keeps the values, and has the messages on their controls until each is edited', async () => {
    const { form, title, note, bound, refuse } = setup(name);
    form.patchValue({ title: 'a', note: 'b' });
    await refuse({ title: ['Short.'], note: ['Rude.'] });
    title.updateValueAndValidity();
    expect([title.value, title.errors]).toEqual(['a', { server: ['Short.'] }]);
    expect([bound.isDirty(), bound.error()]).toMatchObject([true, { status: 422 }]);
    title.setValue('long');
    expect([title.errors, note.errors]).toEqual([null, { server: ['Rude.'] }]);
  });

  it('drops the write when the field is set back', async () => {
    const { title, store, bound, sent, refuse } = setup(name);
    title.setValue('a');
    await refuse({ title: ['Short.'] });
    title.setValue('t1');
    TestBed.tick();
    expect([store.failures(), store.entity(1)?.title, sent().length]).toEqual([[], 't1', 1]);
    expect([title.value, title.valid, bound.isDirty()]).toEqual(['t1', true, false]);
  });

  it('replaces the write when another field is corrected', async () => {
    const { form, title, note, store, bound, sent, refuse } = setup(name);
    title.setValue('a');
    await refuse({ title: ['Needs a note.'] });
    note.setValue('n');
    expect(form.valid).toBe(true);
    void bound.save();
    expect([store.failures(), sent()[1]]).toEqual([[], { title: 'a', note: 'n' }]);
  });

  it('leaves out the one field that was set back', async () => {
    const { form, title, store, bound, sent, refuse } = setup(name);
    form.patchValue({ title: 'a', note: 'b' });
    await refuse({ title: ['Short.'] });
    title.setValue('t1');
    void bound.save();
    expect([store.failures(), sent()[1]]).toEqual([[], { note: 'b' }]);
  });

  it('drops the write with its edits on discard', async () => {
    const { title, store, bound, refuse } = setup(name);
    title.setValue('a');
    await refuse({ title: ['Short.'] });
    bound.discard();
    expect([store.failures(), title.value, title.errors]).toEqual([[], 't1', null]);
  });
});
