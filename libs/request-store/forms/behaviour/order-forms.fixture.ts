// One form for an order, written as an app would with each binding. The controls have the same names.
import { Component, forwardRef, inject, InjectionToken, type Signal, signal } from '@angular/core';
import {
  type ControlValueAccessor,
  type FormArray,
  NG_VALUE_ACCESSOR,
  NonNullableFormBuilder,
  ReactiveFormsModule,
} from '@angular/forms';
import { FormField } from '@angular/forms/signals';
import { MatCheckboxModule } from '@angular/material/checkbox';
import { MatInputModule } from '@angular/material/input';
import { MatRadioModule } from '@angular/material/radio';
import { signalStore, withProps } from '@ngrx/signals';
import {
  withEntityRequests,
  withListRequest,
  withRequestEntities,
  withRequestReset,
} from 'request-store';
import { restApi } from 'request-store/http';
import { injectSignalForm } from 'request-store/signal-forms';
import { injectRowForm, LocalTime, RowField } from '../index';
import type { Line, Order } from './order-server.fixture';

export const BINDINGS = ['RowField', 'injectRowForm', 'injectSignalForm'] as const;
export type BindingName = (typeof BINDINGS)[number];
export type Kit = 'native' | 'Material';

export const orderStore = (key: 'id' | 'slug') =>
  signalStore(
    withRequestEntities<Order, number>({ selectId: (order) => order[key] as number }),
    withProps(() => ({ api: restApi<Order, void>('/orders', { ifMatch: true }) })),
    withListRequest(({ api }) => ({ request: api.list })),
    withEntityRequests(({ api }, define) => ({
      create: define.create({ request: api.create, onError: 'keep' }),
      update: define.update({ request: api.update }),
      refresh: define.read({ request: api.read }),
    })),
    withRequestReset(),
  );

export const PAGE = new InjectionToken<{
  store: InstanceType<ReturnType<typeof orderStore>>;
  id: Signal<number | undefined>;
}>('page');

/** What the buttons beside a list do. */
function edited<Item>(items: Item[], action: string, index: number, blank: Item): Item[] {
  const next = [...items];
  if (action === 'add') next.push(blank);
  else if (action === 'remove') next.splice(index, 1);
  else next.splice(index - 1, 0, ...next.splice(index, 1));
  return next;
}

const blankOf = (list: string) => (list === 'tags' ? '' : { qty: 1 });

const listMarkup = (list: string, items: string, track: string, control: string) => `
  @for (item of ${items}; track ${track}; let i = $index) {
    ${control}
    <button type="button" [name]="'${list}.remove.' + i" (click)="edit('${list}', 'remove', i)"></button>
    <button type="button" [name]="'${list}.up.' + i" (click)="edit('${list}', 'up', i)"></button>
  }
  <button type="button" name="${list}.add" (click)="edit('${list}', 'add', 0)"></button>`;

/** `RowField` binds one control to one field, so an array needs a control of the app's. */
function listControl(list: 'tags' | 'lines') {
  class List implements ControlValueAccessor {
    items = signal<unknown[]>([]);
    report: (items: unknown[]) => void = () => undefined;
    writeValue = (items: unknown[] | null) => this.items.set(items ?? []);
    registerOnChange = (report: (items: unknown[]) => void) => (this.report = report);
    registerOnTouched = () => undefined;

    put(index: number, { value }: HTMLInputElement) {
      const put = (item: unknown) => (list === 'tags' ? value : { ...(item as Line), qty: +value });
      this.#set(this.items().map((item, i) => (i === index ? put(item) : item)));
    }

    edit(_: string, action: string, index: number) {
      this.#set(edited(this.items(), action, index, blankOf(list)));
    }

    #set(items: unknown[]) {
      this.items.set(items);
      this.report(items);
    }
  }
  const [name, value] =
    list === 'tags' ? [`'tags.' + i`, 'item'] : [`'lines.' + i + '.qty'`, 'item.qty'];
  const input = `<input [attr.data-name]="${name}" [value]="${value}" (input)="put(i, $event.target)">`;
  return Component({
    selector: `${list}-control`,
    template: listMarkup(list, 'items()', '$index', input),
    providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => List), multi: true }],
  })(List);
}

class Fields {
  store = inject(PAGE).store;
  id = inject(PAGE).id;
}

class Reactive extends Fields {
  builder = inject(NonNullableFormBuilder);
  controls = {
    tags: () => this.builder.control(''),
    lines: () => this.builder.group({ qty: 1 }),
  };
  form = this.builder.group({
    slug: '',
    title: '',
    note: '',
    done: false,
    size: null as number | null,
    kind: '',
    dueAt: null as string | null,
    address: this.builder.group({ city: '', zip: '' }),
    tags: this.builder.array<string>([]),
    lines: this.builder.array<ReturnType<typeof this.controls.lines>>([]),
  });
  order = injectRowForm(this.store, this.id, this.form, {
    create: true,
    itemControls: this.controls,
  });

  edit(list: 'tags' | 'lines', action: string, index: number) {
    const array = this.form.controls[list] as FormArray;
    const control = array.at(index);
    if (action === 'add') return array.push(this.controls[list]());
    array.removeAt(index);
    if (action === 'up') array.insert(index - 1, control);
  }
}

class Signals extends Fields {
  order = injectSignalForm(this.store, this.id, { create: true });

  edit(list: 'tags' | 'lines', action: string, index: number) {
    this.order.form[list]().value.update(
      (items: unknown[]) => edited(items, action, index, blankOf(list)) as never,
    );
  }

  messages(field: () => { errors(): { kind: string; message?: string }[] }) {
    return field()
      .errors()
      .flatMap(({ kind, message }) => (kind === 'server' ? [message] : []));
  }
}

/** Gives a control's binding, and the expression for its messages. `path` may hold the index `i`. */
type Bind = (path: string) => [attributes: string, messages: string];

const BINDS: Record<BindingName, Bind> = {
  RowField: (path) => {
    const ref = path.replace('.', '_');
    return [
      `rowField="${path}" [row]="id()" [store]="store" #${ref}="rowField"`,
      `${ref}.messages()`,
    ];
  },
  injectRowForm: (path) => {
    const control = `form.get([${path.replace(/\w+/g, (key) => (key === 'i' ? key : `'${key}'`)).replace(/\./g, ',')}])`;
    const own = path.includes('.i')
      ? path.endsWith('.i')
        ? 'item'
        : 'item.controls.qty'
      : control;
    return [`[formControl]="${own}"`, `${own}.errors?.['server']`];
  },
  injectSignalForm: (path) => {
    const field = path.includes('.i') ? path.replace(/^\w+\.i/, 'item') : `order.form.${path}`;
    return [`[formField]="${field}"`, `messages(${field})`];
  },
};

function template(binding: BindingName, kit: Kit): string {
  const isNative = kit === 'native';
  const nameOf = (path: string) => `'${path.replace(/\.i\b/, ".' + i + '")}'`;
  const input = (path: string, more = '') => {
    const [bound, messages] = BINDS[binding](path);
    const control = `[attr.data-name]="${nameOf(path)}" ${more} ${bound}`;
    const note = `[attr.data-for]="${nameOf(path)}">{{ ${messages} }}`;
    return isNative
      ? `<input ${control}><small ${note}</small>`
      : `<mat-form-field><input matInput ${control}><mat-error ${note}</mat-error></mat-form-field>`;
  };
  const [[done], [kind]] = [BINDS[binding]('done'), BINDS[binding]('kind')];
  const list = (name: 'tags' | 'lines', control: string) => {
    if (binding === 'injectSignalForm')
      return listMarkup(name, `order.form.${name}`, 'item', control);
    if (binding === 'injectRowForm')
      return listMarkup(name, `form.controls.${name}.controls`, 'item', control);
    const [bound, messages] = BINDS.RowField(name);
    return `<${name}-control ${bound} /><small data-for="${name}">{{ ${messages} }}</small>`;
  };
  return [
    ...['slug', 'title', 'note', 'address.city', 'address.zip'].map((path) => input(path)),
    input('size', 'type="number"'),
    input('dueAt', `type="datetime-local" ${binding === 'RowField' ? '' : 'localTime'}`),
    isNative
      ? `<input type="checkbox" data-name="done" ${done}>
         <select data-name="kind" ${kind}><option>small</option><option>large</option></select>`
      : `<mat-checkbox data-name="done" ${done} />
         <mat-radio-group data-name="kind" ${kind}>
           <mat-radio-button value="small" /><mat-radio-button value="large" />
         </mat-radio-group>`,
    list('tags', input('tags.i')),
    list('lines', input('lines.i.qty', 'type="number"')),
  ].join('\n');
}

export function orderForm(binding: BindingName, kit: Kit) {
  const Base = { RowField: Fields, injectRowForm: Reactive, injectSignalForm: Signals }[binding];
  const imports = {
    RowField: () => [RowField, listControl('tags'), listControl('lines')],
    injectRowForm: () => [ReactiveFormsModule, LocalTime],
    injectSignalForm: () => [FormField, LocalTime],
  }[binding]();
  return Component({
    selector: `order-${binding}-${kit}`,
    template: template(binding, kit),
    imports: [...imports, MatInputModule, MatCheckboxModule, MatRadioModule],
  })(class OrderForm extends Base {});
}
