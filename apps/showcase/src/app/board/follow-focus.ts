import { afterEveryRender, Directive, DOCUMENT, ElementRef, inject } from '@angular/core';

/**
 * A card that moves or rolls back is drawn anew, which drops the keyboard's focus. This gives it to
 * the control with the same `data-focus`; failing that, to the nearest marked thing around it.
 */
@Directive({
  host: {
    '(document:focusin)': 'remember($event.target)',
    '(document:pointerdown)': 'remember(null)',
  },
})
export class FollowFocus {
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly document = inject(DOCUMENT);
  /** Names for the focused control, and then for what is around it. */
  private names: string[] = [];

  constructor() {
    afterEveryRender(() => this.restore());
  }

  protected remember(target: EventTarget | null): void {
    const control = target instanceof HTMLElement ? target : null;
    // A dialog hands focus back to its opener, which may have moved by then.
    if (control?.closest('dialog')) return;
    this.names = [];
    if (!control?.matches(':focus-visible')) return;
    for (let at: HTMLElement | null = control; at; at = at.parentElement) {
      if (at.dataset['focus']) this.names.push(at.dataset['focus']);
    }
  }

  private restore(): void {
    if (this.document.activeElement !== this.document.body) return;
    this.names
      .map((name) => this.host.querySelector<HTMLElement>(`[data-focus="${name}"]`))
      .find(Boolean)
      ?.focus();
  }
}
