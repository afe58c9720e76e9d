import { ChangeDetectionStrategy, Component, forwardRef, inject, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { type ControlValueAccessor, NG_VALUE_ACCESSOR, NgControl } from '@angular/forms';
import { describe, expect, it } from 'vitest';
import { createTasks, enter, fire, press, refusal, task, type } from './forms.fixture';
import { type FieldConverter, RowField } from './index';

@Component({
  selector: 'test-tags',
  template: `<input (input)="changed($any($event.target).value.split())" />`,
  providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => Tags), multi: true }],
})
class Tags implements ControlValueAccessor {
  value: string[] = [];
  changed!: (value: unknown) => void;
  writeValue(value: string[]) {
    this.changed((this.value = value));
  }
  registerOnChange(changed: (value: unknown) => void) {
    this.changed = changed;
  }
  registerOnTouched = () => undefined;
}

@Component({ selector: 'test-picker', template: '' })
class Picker extends Tags {
  readonly ngControl = inject(NgControl, { self: true });
  constructor() {
    super();
    this.ngControl.valueAccessor = this;
  }
}

const cents: FieldConverter<number> = {
  format: (value) => (value / 100).toFixed(2),
  parse: (text) => {
    if (Number.isNaN(+text)) throw new Error('No price.');
    return +text * 100;
  },
};

/** `@` stands for the row and the store. */
function render(markup: string) {
  const tasks = createTasks();
  const template = markup.replace(/ @(?=[ >])/g, ' [row]="row()" [store]="store"');
  class Host {
    store = tasks.store;
    row = signal<unknown>(tasks.store.rows()[0]);
    owners = signal([1, 2, 3]);
    cents = cents;
  }
  const { OnPush: changeDetection } = ChangeDetectionStrategy;
  Component({ template, imports: [RowField, Tags, Picker], changeDetection })(Host);
  const fixture = TestBed.createComponent(Host);
  const tick = () => TestBed.tick();
  tick();
  const bound = fixture.debugElement.queryAll((node) => node.providerTokens.includes(RowField));
  const inputs = bound.map(({ nativeElement }) => nativeElement as HTMLInputElement);
  const fields = bound.map(({ injector }) => injector.get(RowField));
  const { componentInstance: host } = fixture;
  const child = bound[0].componentInstance as Picker;
  return { ...tasks, host, tick, inputs, fields, input: inputs[0], field: fields[0], child };
}

const TITLE = '<input rowField="title" @ />';
const KEPT = '<input rowField="title" operation="keep" @ />';

describe('a text control', () => {
  it('saves once when the edit is finished', () => {
    const { input, sent, update, store, tick } = render(TITLE);
    expect(input.value).toBe('t1');
    type(input, 'a');
    expect(sent()).toEqual([]);
    press(input, 'Enter');
    update.fail(refusal({ title: ['No.'] }));
    fire(input, 'change');
    tick();
    fire(input, 'change', 'focusout');
    expect(sent()).toEqual([{ title: 'a' }]);
    expect([input.value, store.status(1).hasError]).toEqual(['a', true]);
  });

  it('follows the server, but keeps what is being typed until Escape', () => {
    const { input, field, store, tick } = render(TITLE);
    store.receive([task(1, { title: 'one' })]);
    tick();
    expect(input.value).toBe('one');
    type(input, 'mine');
    store.receive([task(1, { title: 'two' })]);
    tick();
    expect([input.value, field.isDirty()]).toEqual(['mine', true]);
    press(input, 'Escape');
    tick();
    expect([input.value, field.isDirty()]).toEqual(['two', false]);
  });

  it('sends nothing when nothing changed', () => {
    const { inputs, sent, store, tick } = render(`${TITLE}<textarea rowField="note" @></textarea>`);
    type(inputs[0], 'x');
    store.receive([task(1, { title: 'theirs' })]);
    tick();
    enter(inputs[0], 't1');
    enter(inputs[1], '');
    tick();
    expect([sent(), inputs[0].value]).toEqual([[], 'theirs']);
  });

  it('takes no line ending of the server for an edit', () => {
    const { input, sent, store, tick } = render('<textarea rowField="note" @></textarea>');
    store.receive([task(1, { note: 'a\r\nb' })]);
    tick();
    type(input, 'a\nbc');
    enter(input, 'a\nb');
    expect(sent()).toEqual([]);
  });

  it('saves a number again after text that was none', () => {
    const { input, sent, update, tick } = render('<input rowField="size" operation="keep" @ />');
    enter(input, '1,5');
    update.fail(refusal({ size: ['No number.'] }));
    tick();
    enter(input, '2');
    expect(sent()).toEqual([{ size: '1,5' }, { size: 2 }]);
  });

  it('leaves a composition alone, and saves its result', () => {
    const { input, sent, store, tick } = render('<input rowField="title" saveOn="input" @ />');
    fire(input, 'compositionstart');
    type(input, 'に');
    press(input, 'Enter');
    press(input, 'Escape');
    store.receive([task(1, { title: 'theirs' })]);
    tick();
    expect([input.value, sent()]).toEqual(['に', []]);
    type(input, '日');
    fire(input, 'compositionend');
    expect(sent()).toEqual([{ title: '日' }]);
  });

  it('keeps text that is saved as it is typed from an answer, and from its failure', () => {
    const { input, update, tick } = render('<input rowField="title" saveOn="input" @ />');
    type(input, 'a ');
    update.answer(task(1, { title: 'a' }));
    tick();
    expect(input.value).toBe('a ');
    type(input, 'a b');
    update.fail({ status: 403 });
    tick();
    expect(input.value).toBe('a b');
  });

  it('shows the pending value of an update that is not optimistic', () => {
    const { input, tick } = render('<input rowField="title" operation="careful" @ />');
    enter(input, 'a');
    tick();
    expect(input.value).toBe('a');
  });

  it('keeps text that its constraints or its converter refuse', () => {
    const { inputs, fields, sent, tick } = render(
      '<input rowField="title" required @ /><input rowField="size" [converter]="cents" @ />',
    );
    expect(inputs[1].value).toBe('0.01');
    enter(inputs[0], '');
    enter(inputs[1], 'free');
    tick();
    expect(inputs.map(({ value }) => value)).toEqual(['', 'free']);
    expect(fields.map((one) => one.messages())).toEqual([[expect.any(String)], ['No price.']]);
    enter(inputs[1], '2');
    tick();
    expect([sent(), inputs[1].value, fields[1].messages()]).toEqual([[{ size: 200 }], '2.00', []]);
  });
});

describe('other controls', () => {
  it("shows the row's value in a checkbox whose edit fails before the next render", () => {
    const { input, update, sent, tick } = render('<input type="checkbox" rowField="done" @ />');
    input.click();
    update.fail({ status: 403 });
    tick();
    expect([sent(), input.checked]).toEqual([[{ done: true }], false]);
  });

  it.each([
    ['number', 'size', '1', '5', 5],
    ['number', 'size', '1', '', null],
    ['date', 'due', '2030-01-02', '2031-05-06', new Date('2031-05-06T10:00:00Z')],
    ['date', 'note', '', '2031-05-06', '2031-05-06'],
  ])('converts a %s for %s', (kind, name, shown, text, value) => {
    const { input, sent } = render(`<input type="${kind}" rowField="${name}" @ />`);
    expect(input.value).toBe(shown);
    enter(input, text);
    expect(sent()).toEqual([{ [name]: value }]);
  });

  it('waits for the end of a date that is typed digit by digit', () => {
    const { input, sent } = render('<input type="date" rowField="note" @ />');
    press(input, '2');
    enter(input, '0002-01-01');
    press(input, '0');
    enter(input, '2030-01-01');
    fire(input, 'focusout');
    expect(sent()).toEqual([{ note: '2030-01-01' }]);
  });

  it('counts a part of a date in an empty control as an edit, though no event tells of it', () => {
    const { input, field, sent, tick } = render('<input type="date" rowField="note" @ />');
    Object.defineProperties(input, {
      validity: { value: { valid: false, badInput: true } },
      validationMessage: { value: 'Incomplete.' },
    });
    press(input, '5');
    fire(input, 'keyup');
    expect(field.isDirty()).toBe(true);
    fire(input, 'focusout');
    tick();
    expect([sent(), field.messages()]).toEqual([[], ['Incomplete.']]);
  });

  it('fills a select whose options come late, and saves a number', () => {
    const { input, host, store, sent, tick } = render(
      '<select rowField="owner" @>@for (id of owners(); track id) {<option [value]="id">x</option>}</select>',
    );
    expect(input.value).toBe('2');
    store.receive([task(1, { owner: 4 })]);
    tick();
    host.owners.set([1, 4]);
    tick();
    expect(input.value).toBe('4');
    enter(input, '1');
    expect(sent()).toEqual([{ owner: 1 }]);
  });

  it('rolls a group of radio buttons back', () => {
    const radio = (n: number) => `<input type="radio" name="o" value="${n}" rowField="owner" @ />`;
    const { inputs, update, sent, tick } = render(radio(1) + radio(2));
    inputs[0].click();
    update.fail({ status: 403 });
    tick();
    expect([sent(), inputs.map((one) => one.checked)]).toEqual([[{ owner: 1 }], [false, true]]);
  });

  it.each(['test-tags', 'test-picker'])('binds the accessor %s, which mutates its value', (tag) => {
    const { child, update, sent, tick } = render(`<${tag} rowField="tags" @ />`);
    expect([child.value, sent()]).toEqual([['a'], []]);
    child.value.push('b');
    child.changed(child.value);
    update.fail(refusal({ 'tags.1': ['Unknown.'] }));
    tick();
    expect([child.value, sent()]).toEqual([['a'], [{ tags: ['a', 'b'] }]]);
    if (child.ngControl) expect(child.ngControl.errors).toEqual({ server: ['Unknown.'] });
  });

  it('waits for the end of typing inside an accessor', () => {
    const { input, sent } = render('<test-tags rowField="tags" @ />');
    const inner = input.querySelector('input')!;
    type(inner, 'b');
    type(inner, 'bc');
    fire(inner, 'focusout');
    expect(sent()).toEqual([{ tags: ['bc'] }]);
  });

  it('says what is wrong with another element', () => {
    expect(() => render('<div rowField="title" @></div>')).toThrow(/is on <div>/);
  });
});

describe("a field's status", () => {
  it('can be read above the control, and in its own class bindings', () => {
    const { input, tick } = render(`
      {{ title.isPending() }} {{ title.messages() }} {{ title.error() }}
      <input [rowField]="'title'" #title="rowField" [class.dirty]="title.isDirty()" @ />`);
    type(input, 'a');
    tick();
    expect(input.className).toBe('dirty');
  });

  it('is its own, in signals and in ARIA', () => {
    const { inputs, fields, update, tick } = render(`
      <input rowField="title" aria-describedby="hint" #title="rowField" @ />
      @if (title.messages().length) { <p [id]="title.messagesId"></p> }
      <input rowField="note" @ />`);
    const aria = (name: string) => (tick(), inputs.map((one) => one.getAttribute(`aria-${name}`)));
    enter(inputs[0], 'a');
    expect(aria('busy')).toEqual(['true', null]);
    update.fail(refusal({ Title: ['Short.'] }));
    const id = fields[0].messagesId;
    expect(fields.map((one) => one.messages())).toEqual([['Short.'], []]);
    expect(fields[1].error()).toBeUndefined();
    expect(aria('invalid')).toEqual(['true', null]);
    expect(aria('errormessage')).toEqual([id, null]);
    expect(aria('describedby')).toEqual([`hint ${id}`, null]);
    type(inputs[0], 'long');
    expect([aria('invalid')[0], aria('describedby')[0]]).toEqual([null, 'hint']);
  });

  it.each([
    ['deep', { address: { city: 'Rome' } }],
    ['update', { address: { city: 'Rome', zip: '1' } }],
  ])('is that of a nested field, saved through %s', (operation, changes) => {
    const nested = (name: string) =>
      `<input rowField="address.${name}" operation="${operation}" @ />`;
    const { input, fields, sent } = render(nested('city') + nested('zip'));
    enter(input, 'Rome');
    expect([sent(), fields.map((one) => one.isPending())]).toEqual([[changes], [true, false]]);
  });
});

describe('a refused write', () => {
  it.each([TITLE, KEPT])('goes when the user sets the field back: %s', (markup) => {
    const { input, update, store, sent, tick } = render(markup);
    enter(input, 'bad');
    update.fail(refusal({ title: ['No.'] }));
    tick();
    enter(input, 't1');
    expect([store.failures(), store.entity(1)?.title, sent().length]).toEqual([[], 't1', 1]);
  });

  it('goes along with a correction of the field that the server named', () => {
    const { inputs, update, store, sent, tick } = render(`${KEPT}<input rowField="note" @ />`);
    enter(inputs[0], 'a');
    update.fail(refusal({ note: ['Needed with this title.'] }));
    tick();
    enter(inputs[1], 'n');
    expect([store.failures(), sent()[1]]).toEqual([[], { title: 'a', note: 'n' }]);
  });

  it('stays when an unrelated control is saved', () => {
    const { inputs, update, store, sent } = render(`${KEPT}<input rowField="note" @ />`);
    enter(inputs[0], 'a');
    update.fail(refusal({ title: ['No.'] }));
    enter(inputs[1], 'n');
    expect([store.failures().length, sent()[1]]).toEqual([1, { note: 'n' }]);
  });
});

describe('while the user types', () => {
  it.each(['handle', 'id'])('a draft that is bound by %s may get its id', (by) => {
    const { input, host, store, create, update, tick } = render(TITLE);
    void store.create(task(1));
    const row = store.rows().at(-1)!;
    host.row.set(by === 'id' ? row.id() : row);
    tick();
    type(input, 'mine');
    create.answer(task(7));
    if (by === 'id') host.row.set(7);
    tick();
    fire(input, 'focusout');
    expect(update.calls[0].input).toEqual({ id: 7, changes: { title: 'mine' } });
  });

  it('another row does not get the text', () => {
    const { input, host, sent, tick } = render(TITLE);
    type(input, 'mine');
    host.row.set(2);
    tick();
    fire(input, 'change', 'focusout');
    expect([input.value, sent()]).toEqual(['t2', []]);
  });

  it('a removed row keeps the text, and is sent nothing', () => {
    const { input, store, sent, tick } = render(TITLE);
    type(input, 'mine');
    store.evict([1]);
    tick();
    fire(input, 'change', 'focusout');
    tick();
    expect([input.value, sent()]).toEqual(['mine', []]);
  });
});
