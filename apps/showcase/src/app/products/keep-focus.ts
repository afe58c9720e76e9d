import { afterEveryRender, Directive, DOCUMENT, ElementRef, inject } from '@angular/core';

/** The focused control, and the rows that may stand in for it, best first. */
interface Place {
  readonly control: Element;
  readonly rows: readonly (Element | null | undefined)[];
  /** For a text field: finds it again once its row has been made anew. */
  readonly selector?: string;
}

/**
 * For a list of focusable rows that have a `data-id`. Deleting, paging and scrolling destroy the
 * focused control, and the focus would fall to the body, where keys no longer reach the list.
 * It moves to the row, or else to its neighbour or the list, and returns with a text field's row.
 */
@Directive({
  selector: '[appKeepFocus]',
  host: { tabindex: '-1', '(focusin)': 'remember()' },
})
export class KeepFocus {
  private readonly list = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly document = inject(DOCUMENT);
  private last?: Place;

  constructor() {
    afterEveryRender(() => this.restore());
  }

  protected remember(): void {
    const control = this.document.activeElement;
    const row = control?.closest<HTMLElement>('[data-id]');
    if (!control || !row) return;
    const field = control.matches('input, textarea') && control.getAttribute('rowField');
    this.last = {
      control,
      rows: [row, row.nextElementSibling, row.previousElementSibling],
      selector: field ? `[data-id="${row.dataset['id']}"] [rowField="${field}"]` : undefined,
    };
  }

  private restore(): void {
    if (!this.last) return;
    const { control, rows, selector } = this.last;
    const { activeElement, body } = this.document;
    const isLost = !control.isConnected || control.matches(':disabled');
    if (!isLost && activeElement === control) {
      // Its neighbours may have come or gone.
      this.remember();
    } else if (isLost && (activeElement === control || activeElement === body)) {
      focus(rows.find((row) => this.isInSight(row)) ?? this.list);
    } else if (isLost && activeElement === this.list) {
      if (selector) focus(this.list.querySelector(selector));
    } else {
      this.last = undefined;
    }
  }

  /** A row that has scrolled out of sight is the next to be destroyed. */
  private isInSight(row: Element | null | undefined): boolean {
    if (!row?.isConnected) return false;
    const [box, frame] = [row.getBoundingClientRect(), this.list.getBoundingClientRect()];
    return box.bottom > frame.top && box.top < frame.bottom;
  }
}

function focus(element: Element | null): void {
  if (element instanceof HTMLElement) element.focus({ preventScroll: true });
}
