import { afterRenderEffect, Directive, ElementRef, inject, input, signal } from '@angular/core';

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/**
 * Keeps a value in a form control. A `[value]` binding writes only what differs from its last
 * render, so it misses an edit that is made and taken back between two renders.
 */
@Directive({ selector: '[appShownValue]', host: { '(input)': 'countEdit()' } })
export class ShownValue {
  /** While this is undefined, the control keeps what it has. */
  readonly appShownValue = input.required<string | number | undefined>();

  private readonly control = inject<ElementRef<Control>>(ElementRef).nativeElement;
  private readonly edits = signal(0);

  constructor() {
    afterRenderEffect({
      write: () => {
        this.edits();
        show(this.control, String(this.appShownValue() ?? this.control.value));
      },
    });
  }

  protected countEdit(): void {
    this.edits.update((count) => count + 1);
  }
}

function show(control: Control, value: string): void {
  const { value: before } = control;
  if (value === before) return;
  // Setting a value drops the selection, but someone who selected all is about to type over it.
  const isSelected =
    'selectionStart' in control &&
    control.selectionStart === 0 &&
    control.selectionEnd === before.length;
  control.value = value;
  if (isSelected && before) control.setSelectionRange(0, value.length);
}
