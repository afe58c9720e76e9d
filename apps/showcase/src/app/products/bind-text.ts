import { afterRenderEffect, type ElementRef, type Signal } from '@angular/core';

/**
 * Keeps `text` in a field, and leaves the field alone while that is undefined. A `[value]` binding
 * would miss text that is typed and discarded between two renders, and would drop the selection.
 */
export function bindText(
  element: Signal<ElementRef<HTMLInputElement | HTMLTextAreaElement>>,
  text: () => string | undefined,
): void {
  afterRenderEffect({
    write: () => {
      const field = element().nativeElement;
      const { value, selectionStart, selectionEnd } = field;
      const next = text() ?? value;
      if (next === value) return;
      field.value = next;
      // Someone who has selected everything is about to replace it, whatever it has become.
      if (value && selectionStart === 0 && selectionEnd === value.length) {
        field.setSelectionRange(0, next.length);
      }
    },
  });
}
