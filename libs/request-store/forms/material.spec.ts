import { ChangeDetectionStrategy, Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MatAutocompleteModule } from '@angular/material/autocomplete';
import { MatButtonToggleModule } from '@angular/material/button-toggle';
import { MATERIAL_ANIMATIONS, provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatInputModule } from '@angular/material/input';
import { MatRadioModule } from '@angular/material/radio';
import { MatSliderModule } from '@angular/material/slider';
import { describe, expect, it } from 'vitest';
import { createTasks, enter, fire, refusal, type } from './forms.fixture';
import { RowField } from './index';

const imports = [
  RowField,
  MatAutocompleteModule,
  MatButtonToggleModule,
  MatDatepickerModule,
  MatInputModule,
  MatRadioModule,
  MatSliderModule,
];

/** One render, with the microtasks on either side of it. */
async function settle() {
  await Promise.resolve();
  TestBed.tick();
  await Promise.resolve();
}

/** `@` stands for the row and the store. */
function render(markup: string) {
  TestBed.configureTestingModule({
    providers: [
      provideNativeDateAdapter(),
      { provide: MATERIAL_ANIMATIONS, useValue: { animationsDisabled: true } },
    ],
  });
  const tasks = createTasks();
  const template = markup.replace(/ @(?=[ >])/g, ' [row]="1" [store]="store"');
  class Host {
    store = tasks.store;
  }
  Component({ template, imports, changeDetection: ChangeDetectionStrategy.OnPush })(Host);
  const fixture = TestBed.createComponent(Host);
  const element: HTMLElement = fixture.nativeElement;
  const inputs = () => [...element.querySelectorAll('input')];
  TestBed.tick();
  return { ...tasks, element, inputs, input: inputs()[0] };
}

describe("Angular Material's", () => {
  it("radio group starts with the row's choice", () => {
    const { inputs } = render(`
      <mat-radio-group rowField="owner" @>
        <mat-radio-button [value]="1" /><mat-radio-button [value]="2" />
      </mat-radio-group>`);
    expect(inputs().map(({ checked }) => checked)).toEqual([false, true]);
  });

  it("toggle group adds to the row's choices", () => {
    const { element, sent } = render(`
      <mat-button-toggle-group multiple rowField="tags" @>
        <mat-button-toggle value="a" /><mat-button-toggle value="b" />
      </mat-button-toggle-group>`);
    element.querySelectorAll('button')[1].click();
    expect(sent()).toEqual([{ tags: ['a', 'b'] }]);
  });

  it('form field shows a refusal as it comes, and hides it at the next edit', async () => {
    const { element, input, update } = render(`
      <mat-form-field>
        <input matInput rowField="title" #title="rowField" @ />
        <mat-error>{{ title.messages() }}</mat-error>
      </mat-form-field>`);
    enter(input, 'a');
    await settle();
    update.fail(refusal({ title: ['Short.'] }));
    await settle();
    expect(element.querySelector('mat-error')?.textContent).toBe('Short.');
    type(input, 'long');
    await settle();
    expect(element.querySelector('mat-error')).toBeNull();
  });

  it('slider saves when it is let go', () => {
    const { input, sent } = render(
      '<mat-slider><input matSliderThumb rowField="size" @ /></mat-slider>',
    );
    type(input, '4');
    type(input, '5');
    expect(sent()).toEqual([]);
    fire(input, 'change');
    expect(sent()).toEqual([{ size: 5 }]);
  });

  it('date picker erases the date for no text, but not for text that it cannot read', async () => {
    const { element, input, sent } = render(`
      <input [matDatepicker]="picker" rowField="due" #due="rowField" @ /><mat-datepicker #picker />
      {{ due.messages() }}`);
    type(input, '31/31/2030');
    fire(input, 'focusout');
    await settle();
    expect([sent(), input.value]).toEqual([[], '31/31/2030']);
    expect(element.textContent).toContain('Enter a valid value.');
    type(input, '');
    fire(input, 'focusout');
    expect(sent()).toEqual([{ due: null }]);
  });
});

describe("Angular Material's autocomplete", () => {
  async function search() {
    const view = render(`
      <input [matAutocomplete]="list" rowField="title" @ />
      <mat-autocomplete #list><mat-option value="Rome">Rome</mat-option></mat-autocomplete>`);
    const { input } = view;
    input.focus();
    type(input, 'R');
    await settle();
    const press = async (key: string, keyCode: number) => {
      input.dispatchEvent(new KeyboardEvent('keydown', { key, keyCode, bubbles: true }));
      await settle();
    };
    const pressMouseOn = async (element: Element) => {
      fire(element, 'mousedown');
      input.blur();
      await settle();
    };
    const option = document.querySelector<HTMLElement>('mat-option')!;
    return { ...view, press, pressMouseOn, option };
  }

  it('saves the option that Enter chooses, and not the search for it', async () => {
    const { press, sent } = await search();
    await press('ArrowDown', 40);
    await press('Enter', 13);
    expect(sent()).toEqual([{ title: 'Rome' }]);
  });

  it('saves the option that is clicked, and not the search for it', async () => {
    const { option, pressMouseOn, sent } = await search();
    await pressMouseOn(option);
    option.click();
    await settle();
    expect(sent()).toEqual([{ title: 'Rome' }]);
  });

  it('saves the text on Enter when no option is active', async () => {
    const { press, sent } = await search();
    await press('Enter', 13);
    expect(sent()).toEqual([{ title: 'R' }]);
  });

  it('saves the text as soon as the user presses elsewhere', async () => {
    const { pressMouseOn, sent } = await search();
    await pressMouseOn(document.body);
    expect(sent()).toEqual([{ title: 'R' }]);
  });

  it('saves the text when its list closes after a press that chose nothing', async () => {
    const { option, pressMouseOn, sent } = await search();
    await pressMouseOn(option);
    expect(sent()).toEqual([]);
    document.body.click();
    await settle();
    expect(sent()).toEqual([{ title: 'R' }]);
  });
});
