import { Directive, ElementRef, inject } from '@angular/core';

/**
 * The first half of a double click on Add or Delete moves the rows, and the second half lands on
 * the control that has slid under the pointer. This keeps it from pressing that one.
 */
@Directive()
export class SteadyClicks {
  private pressed: Element | null = null;

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    // A host listener would come after the control's own. These go when the element does.
    for (const type of ['mousedown', 'click'] as const) {
      host.addEventListener(type, (event) => this.guard(event), { capture: true });
    }
  }

  private guard(event: MouseEvent): void {
    const control = (event.target as Element).closest('button, label, input, select');
    if (event.detail <= 1) {
      if (event.type === 'mousedown') this.pressed = control;
    } else if (control !== this.pressed && !this.pressed?.contains(control)) {
      event.preventDefault();
      event.stopPropagation();
    }
  }
}
