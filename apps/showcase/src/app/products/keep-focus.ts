import { afterEveryRender, Directive, DOCUMENT, ElementRef, inject } from '@angular/core';

/**
 * For a list of focusable rows. When the focused control disappears, focus moves to its row, or
 * to the row that took its place, and does not fall back to the top of the page.
 */
@Directive({
  selector: '[appKeepFocus]',
  host: { tabindex: '-1', '(focusin)': 'remember($event.target)' },
})
export class KeepFocus {
  private readonly list = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly document = inject(DOCUMENT);
  private last?: { control: Node; index: number };

  constructor() {
    afterEveryRender(() => this.restore());
  }

  protected remember(control: EventTarget | null): void {
    if (!(control instanceof Node)) return;
    this.last = { control, index: [...this.list.children].findIndex((r) => r.contains(control)) };
  }

  private restore(): void {
    if (!this.last) return;
    const { control, index } = this.last;
    const { activeElement, body } = this.document;
    if (activeElement === control) {
      // Rows above it may have come or gone.
      this.remember(control);
      return;
    }
    this.last = undefined;
    if (control.isConnected || activeElement !== body) return;
    const target = this.list.children.item(index) ?? this.list.lastElementChild ?? this.list;
    (target as HTMLElement).focus({ preventScroll: true });
  }
}
