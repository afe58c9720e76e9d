import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  type ElementRef,
  inject,
  input,
  type OnInit,
  output,
  signal,
  viewChild,
} from '@angular/core';
import { ShownValue } from '../shown-value';
import { Editing } from './editing';

let nextId = 0;

/** Text that is edited in place: Enter or leaving the field commits, Escape discards. */
@Component({
  selector: 'app-inline-field',
  imports: [ShownValue],
  template: `
    <input
      #field
      class="input"
      [class.inline]="typed().text === undefined"
      autocomplete="off"
      enterkeyhint="done"
      [appShownValue]="typed().text ?? value()"
      [attr.inputmode]="inputMode()"
      [attr.aria-label]="label()"
      [attr.aria-invalid]="isRefused()"
      [attr.aria-describedby]="isRefused() ? hintId : null"
      (input)="typed.set({ text: field.value })"
      (focus)="hasFocus = true"
      (blur)="leave(field)"
      (keydown.enter)="commit()"
      (keydown.escape)="reset()"
    />
    @if (isRefused()) {
      <small class="error" role="alert" [id]="hintId">{{ hint() }}</small>
    }
  `,
  styles: 'input { display: block; text-decoration: var(--decoration, none); }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class InlineField implements OnInit {
  /** Names the field, so that unfinished text is there again when its row comes back. */
  readonly key = input.required<string>();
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
  protected hasFocus = false;

  private readonly editing = inject(Editing);
  private readonly field = viewChild.required<ElementRef<HTMLInputElement>>('field');

  constructor() {
    afterNextRender(() => {
      const field = this.field().nativeElement;
      const { activeElement, body } = field.ownerDocument;
      this.hasFocus &&= activeElement === body;
      if (this.hasFocus) field.focus({ preventScroll: true });
    });
    inject(DestroyRef).onDestroy(() => {
      const { text } = this.typed();
      if (text === undefined && !this.hasFocus) return;
      this.editing.interrupted.set(this.key(), { text, hasFocus: this.hasFocus });
    });
  }

  ngOnInit(): void {
    const { text, hasFocus = false } = this.editing.interrupted.get(this.key()) ?? {};
    this.editing.interrupted.delete(this.key());
    this.typed.set({ text });
    this.hasFocus = hasFocus;
  }

  protected leave(field: HTMLElement): void {
    // A browser may also blur a field as it is removed, which must not save half-typed text.
    queueMicrotask(() => {
      if (!field.isConnected) return;
      this.hasFocus = false;
      this.commit();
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
