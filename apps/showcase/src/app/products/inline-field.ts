import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  input,
  output,
  signal,
  viewChild,
} from '@angular/core';

let nextId = 0;

/** Text that is edited in place: Enter or leaving the field commits, Escape discards. */
@Component({
  selector: 'app-inline-field',
  template: `
    <input
      #field
      class="input inline"
      autocomplete="off"
      enterkeyhint="done"
      [attr.inputmode]="inputMode()"
      [attr.aria-label]="label()"
      [attr.aria-invalid]="isRefused()"
      [attr.aria-describedby]="isRefused() ? hintId : null"
      (input)="typed.set({ text: field.value })"
      (blur)="commit()"
      (keydown.enter)="commit()"
      (keydown.escape)="reset()"
    />
    @if (isRefused()) {
      <small class="error" role="alert" [id]="hintId">{{ hint() }}</small>
    }
  `,
  styles: 'input { display: block; }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class InlineField {
  readonly value = input.required<string>();
  readonly label = input.required<string>();
  readonly pattern = input.required<RegExp>();
  /** Shown when the text does not match the pattern. */
  readonly hint = input.required<string>();
  readonly inputMode = input('text');
  readonly committed = output<string>();

  protected readonly hintId = `inline-field-hint-${nextId++}`;
  /** Kept apart from `value`, so that an answer or a rollback never overwrites unfinished text. */
  protected readonly typed = signal<{ text?: string }>({});
  protected readonly isRefused = signal(false);

  private readonly field = viewChild.required<ElementRef<HTMLInputElement>>('field');

  constructor() {
    // A [value] binding would miss text that is typed and discarded between two renders.
    afterRenderEffect({
      write: () => {
        const field = this.field().nativeElement;
        const text = this.typed().text ?? this.value();
        if (field.value !== text) field.value = text;
      },
    });
  }

  protected commit(): void {
    const { text } = this.typed();
    if (text === undefined) return;
    if (!this.pattern().test(text)) {
      this.isRefused.set(true);
      return;
    }
    this.reset();
    this.committed.emit(text.trim());
  }

  protected reset(): void {
    this.typed.set({});
    this.isRefused.set(false);
  }
}
