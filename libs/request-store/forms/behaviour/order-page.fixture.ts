import { type ComponentRef, signal, type Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MATERIAL_ANIMATIONS } from '@angular/material/core';
import { describe } from 'vitest';
import { fire, press, type } from '../forms.fixture';
import type { RowForm } from '../index';
import {
  type BindingName,
  BINDINGS,
  type Kit,
  orderForm,
  orderStore,
  PAGE,
} from './order-forms.fixture';
import { type Order, order, OrderServer } from './order-server.fixture';

interface Options {
  readonly rows?: Order[];
  /** `null` opens the form for a new order. */
  readonly id?: number | string | null;
  readonly isLoaded?: boolean;
}

/** Lets answers arrive and the page render, until nothing more happens. */
export async function settle() {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setImmediate(resolve));
    TestBed.tick();
  }
}

/** What a user can do with the order form and see in it, whichever binding it has. */
async function openPage(binding: BindingName, Form: Type<object>, options: Options) {
  const { rows = [order(1), order(2)], id: first = 1, isLoaded = true } = options;
  const server = new OrderServer(rows);
  const Store = orderStore(typeof first === 'string' ? 'slug' : 'id');
  const id = signal(first ?? undefined);
  TestBed.configureTestingModule({
    providers: [
      server.providers,
      Store,
      { provide: PAGE, useFactory: () => ({ store: TestBed.inject(Store), id }) },
      { provide: MATERIAL_ANIMATIONS, useValue: { animationsDisabled: true } },
    ],
  });
  const store = TestBed.inject(Store);
  const isInline = binding === 'RowField';
  let view: ComponentRef<{ order?: RowForm<Order> }>;
  let touched: string[] = [];

  const all = (selector: string): HTMLInputElement[] => [
    ...view.location.nativeElement.querySelectorAll(selector),
  ];
  const control = (name: string) => all(`[data-name="${name}"]`)[0];
  const act =
    <Input extends unknown[]>(action: (...input: Input) => unknown) =>
    async (...input: Input) => {
      void action(...input);
      await settle();
    };
  const open = act(() => (view = TestBed.createComponent(Form).componentRef));
  const reload = act(() => store.load());

  if (isLoaded) await reload();
  // Inline fields edit a row, so there the app makes a draft first.
  if (first === null && isInline) {
    server.isSlow = true;
    void store.create({ title: 'bad' } as Order);
    id.set(store.ids().at(-1));
    server.answer();
    await settle();
    server.bodies.length = 0;
  }
  await open();

  return {
    server,
    store,
    open,
    reload,
    control,
    form: () => view.instance.order as RowForm<Order>,
    close: act(() => ((touched = []), view.destroy())),
    goTo: act((next: number | string | undefined) => ((touched = []), id.set(next))),
    answer: act(() => server.answer()),
    /** Somebody else saves, and a reload brings that in. */
    theyChange: act((fields: Partial<Order>) => (server.change(fields), store.reload())),
    type: act((name: string, text: string) => {
      touched.push(name);
      type(control(name), text);
    }),
    click: act((name: string) =>
      (
        all(`button[name="${name}"]`)[0] ??
        all(`[data-name="${name}"] input`)[0] ??
        control(name)
      ).click(),
    ),
    choose: act((name: string, value: string) => {
      if (control(name).localName !== 'select')
        return void all(`[data-name="${name}"] input[value="${value}"]`)[0].click();
      control(name).value = value;
      fire(control(name), 'input', 'change');
    }),
    /** Enter in each inline field that was typed in or is named, or the form's Save button. */
    save: act((...names: string[]) => {
      if (!isInline) return void view.instance.order?.save();
      for (const name of new Set([...touched.splice(0), ...names]))
        if (control(name)) press(control(name), 'Enter');
    }),
    discard: act((...names: string[]) => {
      if (!isInline) return void view.instance.order?.discard();
      for (const name of new Set([...touched.splice(0), ...names])) press(control(name), 'Escape');
    }),
    sees: (name: string) => control(name).value,
    seesAll: (list: string) => all(`[data-name^="${list}."]`).map(({ value }) => value),
    isTicked: (name: string) => (all(`[data-name="${name}"] input`)[0] ?? control(name)).checked,
    /** An inline list is one control, which shows the messages of all its items. */
    messageAt: (name: string) =>
      (
        all(`[data-for="${name}"]`)[0] ?? all(`[data-for="${name.split('.')[0]}"]`)[0]
      )?.textContent?.trim() ?? '',
  };
}

export type Open = (options?: Options) => ReturnType<typeof openPage>;

/** Runs the same tests against each binding, with native controls and with Angular Material's. */
export function describeBindings(tests: (open: Open, binding: BindingName) => void) {
  const variants = BINDINGS.flatMap((binding) =>
    (['native', 'Material'] as Kit[]).map((kit) => [binding, kit] as const),
  );
  describe.each(variants)('%s with %s controls', (binding, kit) => {
    const Form = orderForm(binding, kit);
    tests((options = {}) => openPage(binding, Form, options), binding);
  });
}
