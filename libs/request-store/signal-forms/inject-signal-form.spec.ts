import { Component, effect, resource, signal, untracked } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  applyEach,
  debounce,
  disabled,
  FormField,
  FormRoot,
  required,
  schema,
  type SchemaPathTree,
  submit,
  validateAsync,
} from '@angular/forms/signals';
import { describe, expect, it } from 'vitest';
import { settle } from '../forms/behaviour/order-page.fixture';
import { createTasks, fire, refusal, task, type Task, type } from '../forms/forms.fixture';
import { inComponent } from '../src/todo-store.fixture';
import { injectSignalForm } from './index';

let hosts = 0;

function render<Fields extends object>(template: string, make: () => Fields) {
  class Host {
    constructor() {
      Object.assign(this, make());
    }
  }
  Component({ selector: `host-${++hosts}`, template, imports: [FormField, FormRoot] })(Host);
  const fixture = TestBed.createComponent(Host);
  TestBed.tick();
  const element: HTMLElement = fixture.nativeElement;
  const [input] = element.querySelectorAll('input');
  return { ...(fixture.componentInstance as Fields), element, input, fixture };
}

const TITLE = '<input [formField]="todo.form.title">';

describe('injectSignalForm', () => {
  it.each([
    ['a function', (path: SchemaPathTree<Task>) => required(path.title)],
    ['a schema', schema<Task>((path) => required(path.title))],
  ] as [string, never][])('sends nothing while a rule of %s is broken', async (_, rules) => {
    const { store, sent } = createTasks();
    const { todo, input } = render(TITLE, () => ({ todo: injectSignalForm(store, 1, rules) }));
    type(input, '');
    expect(await todo.save()).toEqual({ kind: 'ignored' });
    expect([todo.form.title().touched(), sent()]).toEqual([true, []]);
  });

  it('applies a rule to a field that the row lacks, and to items', () => {
    const { store } = createTasks();
    const todo = inComponent(() =>
      injectSignalForm(store, 1, (path) => {
        required(path.note);
        applyEach(path.tags, (tag) => required(tag));
      }),
    );
    todo.form.tags[0]().value.set('');
    expect(todo.form().errorSummary().length).toBe(2);
  });

  it('takes an edit from code, of a field or of the whole model', () => {
    const { store, sent } = createTasks();
    const todo = inComponent(() => injectSignalForm(store, 1));
    todo.form.title().value.set('a');
    todo.form().value.update((value) => ({ ...value, note: 'b' }));
    expect(todo.isDirty()).toBe(true);
    void todo.save();
    expect(sent()).toStrictEqual([{ title: 'a', note: 'b' }]);
  });

  it('clears a field that is set to undefined, and keeps its control', () => {
    const { store, sent } = createTasks();
    const { todo } = render(TITLE, () => ({ todo: injectSignalForm(store, 1) }));
    todo.form.title().value.set(undefined as never);
    TestBed.tick();
    void todo.save();
    expect([sent(), todo.form.title().value()]).toEqual([[{ title: null }], '']);
  });

  it('saves from a form element, again while the first save is still on its way', async () => {
    const { store, update } = createTasks();
    const { element, input } = render(`<form [formRoot]="todo.form">${TITLE}</form>`, () => ({
      todo: injectSignalForm(store, 1),
    }));
    for (const text of ['a', 'b']) {
      type(input, text);
      fire(element.querySelector('form') as Element, 'submit');
      await settle();
    }
    expect([store.entity(1)?.title, update.calls[0].input.changes]).toEqual(['b', { title: 'a' }]);
  });

  it('can be submitted again after a lost answer', async () => {
    const { store, update, sent } = createTasks();
    const { todo, input } = render(TITLE, () => ({ todo: injectSignalForm(store, 1) }));
    type(input, 'a');
    await submit(todo.form);
    update.fail({ status: 503 });
    await settle();
    expect([todo.form().valid(), todo.error()]).toEqual([true, { status: 503 }]);
    await submit(todo.form);
    expect(sent()).toEqual([{ title: 'a' }, { title: 'a' }]);
  });

  it("makes the server's messages errors of the field", async () => {
    const { store, update } = createTasks();
    const { todo, input } = render(TITLE, () => ({ todo: injectSignalForm(store, 1) }));
    type(input, 'a');
    void todo.save();
    update.fail(refusal({ Title: ['Too short.', 'Taken.'] }));
    await settle();
    expect(todo.form.title().errors()).toMatchObject([
      { kind: 'server', message: 'Too short.' },
      { kind: 'server', message: 'Taken.' },
    ]);
    expect(todo.form.title().touched()).toBe(true);
  });

  describe('with a debounce', () => {
    const open = (store: ReturnType<typeof createTasks>['store']) =>
      render(TITLE, () => ({
        todo: injectSignalForm(store, 1, (path) => debounce(path.title, 60_000)),
      }));

    it('saves the text that is held back, on the base that the user saw', () => {
      const { store, update } = createTasks();
      const { todo, input } = open(store);
      type(input, 'mine');
      store.receive([task(1, { title: 'theirs' })]);
      TestBed.tick();
      expect(input.value).toBe('mine');
      void todo.save();
      expect(update.calls).toMatchObject([{ input: { changes: { title: 'mine' } } }]);
    });

    it('keeps that text when it closes, and drops it when the user discards', () => {
      const { store } = createTasks();
      const first = open(store);
      type(first.input, 'mine');
      first.fixture.destroy();
      const { todo, input } = open(store);
      expect(input.value).toBe('mine');
      type(input, 'more');
      todo.discard();
      TestBed.tick();
      expect([input.value, todo.isDirty()]).toEqual(['t1', false]);
    });
  });

  it('waits for an asynchronous rule', async () => {
    const { store, sent } = createTasks();
    let allow = (): void => undefined;
    const { todo, input } = render(TITLE, () => ({
      todo: injectSignalForm(store, 1, (path) =>
        validateAsync(path.title, {
          params: ({ value }) => value(),
          factory: (params) =>
            resource({
              params,
              loader: () => new Promise<number>((resolve) => (allow = () => resolve(1))),
            }),
          onSuccess: () => undefined,
          onError: () => undefined,
        }),
      ),
    }));
    type(input, 'a');
    void todo.save();
    await settle();
    expect(sent()).toEqual([]);
    allow();
    await settle();
    expect(sent()).toEqual([{ title: 'a' }]);
  });

  it('leaves out a disabled field', () => {
    const { store, sent } = createTasks();
    const todo = inComponent(() =>
      injectSignalForm(store, 1, (path) =>
        disabled(path.title, ({ valueOf }) => valueOf(path.done)),
      ),
    );
    todo.form.title().value.set('a');
    todo.form.done().value.set(true);
    void todo.save();
    expect(sent()).toEqual([{ done: true }]);
  });

  it("takes an effect's answer to the row's change for no edit", async () => {
    const { store, sent } = createTasks();
    const { todo, input } = render(TITLE, () => {
      const todo = injectSignalForm(store, 1);
      effect(() => {
        todo.form.owner().value();
        untracked(() => todo.form.address.city().value.set(''));
      });
      return { todo };
    });
    await settle();
    store.receive([task(1, { owner: 3 })]);
    await settle();
    type(input, 'a');
    void todo.save();
    expect([sent(), todo.form.address.city().value()]).toEqual([[{ title: 'a' }], 'Oslo']);
  });

  it("creates from initial values that read the component's inputs", () => {
    const { store, create } = createTasks();
    const owner = signal(7);
    class Host {
      unset(): number {
        throw new Error('A required input has no value yet.');
      }
      isReady = false;
      todo = injectSignalForm(store, undefined, {
        create: true,
        initial: () => ({ owner: this.isReady ? owner() : this.unset(), title: 'new' }),
      });
    }
    Component({ template: TITLE, imports: [FormField] })(Host);
    const { componentInstance: host, nativeElement } = TestBed.createComponent(Host);
    host.isReady = true;
    TestBed.tick();
    expect([nativeElement.querySelector('input').value, host.todo.isDirty()]).toEqual([
      'new',
      false,
    ]);
    void host.todo.save();
    expect(create.calls[0].input).toEqual({ owner: 7, title: 'new' });
  });

  it('reads a number from a number input, where no row tells the type', () => {
    const { store, create } = createTasks();
    store.receive([task(1, { size: null }), task(2, { size: null })]);
    const { todo, input } = render('<input type="number" [formField]="todo.form.size">', () => ({
      todo: injectSignalForm(store, undefined, { create: true }),
    }));
    type(input, '4');
    void todo.save();
    expect(create.calls[0].input).toEqual({ size: 4 });
  });

  describe('with half a date, whose coming and going the browser does not report', () => {
    function dateForm(note: string) {
      const { store, sent } = createTasks();
      store.receive([task(1, { note })]);
      const { todo, input } = render('<input type="date" [formField]="todo.form.note">', () => ({
        todo: injectSignalForm(store, 1),
      }));
      const validity = { badInput: true };
      Object.defineProperty(input, 'validity', { value: validity });
      return { todo, input, validity, sent };
    }

    it('sends nothing once it is begun', () => {
      const { todo, sent } = dateForm('');
      todo.form.title().value.set('a');
      void todo.save();
      expect([sent(), todo.form.note().errors()]).toMatchObject([[], [{ kind: 'parse' }]]);
    });

    it('clears the field once the rest is deleted', () => {
      const { todo, input, validity, sent } = dateForm('2030-01-31');
      type(input, '');
      void todo.save();
      expect(sent()).toEqual([]);
      validity.badInput = false;
      void todo.save();
      expect(sent()).toEqual([{ note: '' }]);
    });
  });

  it('sends no failed change of a field that it does not show', () => {
    const { store, update, sent } = createTasks();
    const { todo, input } = render(TITLE, () => ({ todo: injectSignalForm(store, 1) }));
    void store.update({ id: 1, changes: { owner: 9 } });
    update.fail({ status: 503 });
    TestBed.tick();
    expect([todo.isDirty(), todo.error()]).toEqual([false, undefined]);
    type(input, 'a');
    void todo.save();
    expect(sent()[1]).toEqual({ title: 'a' });
  });

  it('names itself when it is called outside an injection context', () => {
    expect(() => injectSignalForm(createTasks().store, 1)).toThrow(/injectSignalForm/);
  });
});
