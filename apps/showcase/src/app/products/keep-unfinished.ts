import { afterNextRender, DestroyRef, Directive, ElementRef, inject, input } from '@angular/core';
import { RowField } from 'request-store/forms';
import { Editing } from './editing';

/** Paging and scrolling destroy rows. This brings a field's unsent text and its focus back. */
@Directive({
  selector: 'input[rowField][appKeepUnfinished]',
  host: { '(focus)': 'hasFocus = true', '(blur)': 'leave()' },
})
export class KeepUnfinished {
  /** Names the field among those of all rows. */
  readonly appKeepUnfinished = input.required<string>();

  protected hasFocus = false;

  private readonly element = inject<ElementRef<HTMLInputElement>>(ElementRef).nativeElement;
  private readonly interrupted = inject(Editing).interrupted;

  constructor() {
    const field = inject(RowField);
    afterNextRender(() => this.restore());
    inject(DestroyRef).onDestroy(() => {
      const text = field.isDirty() ? this.element.value : undefined;
      if (text === undefined && !this.hasFocus) return;
      this.interrupted.set(this.appKeepUnfinished(), { text, hasFocus: this.hasFocus });
    });
  }

  protected leave(): void {
    // A browser may also blur a field as it is removed.
    queueMicrotask(() => (this.hasFocus &&= !this.element.isConnected));
  }

  private restore(): void {
    const { element } = this;
    const { text, hasFocus } = this.interrupted.get(this.appKeepUnfinished()) ?? {};
    this.interrupted.delete(this.appKeepUnfinished());
    if (text !== undefined) {
      element.value = text;
      element.dispatchEvent(new Event('input'));
    }
    const { activeElement, body } = element.ownerDocument;
    if (hasFocus && activeElement === body) element.focus({ preventScroll: true });
  }
}
