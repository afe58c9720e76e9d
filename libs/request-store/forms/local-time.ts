import { Directive, ElementRef, forwardRef, inject } from '@angular/core';
import { type ControlValueAccessor, NG_VALUE_ACCESSOR } from '@angular/forms';
import { toText } from './native-values';

/**
 * Lets a `datetime-local` input in a reactive or a signal form show a timestamp such as
 * `2030-06-01T12:30:00Z` in the user's time zone. The form gets a timestamp back, or `null`.
 *
 * @example
 * <input type="datetime-local" localTime [formField]="todo.form.dueAt" />
 */
@Directive({
  selector: 'input[type=datetime-local][localTime]',
  providers: [
    { provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => LocalTime), multi: true },
  ],
  host: { '(input)': 'report()', '(blur)': 'onTouched?.()' },
})
export class LocalTime implements ControlValueAccessor {
  protected onTouched?: () => void;
  private onChange?: (value: unknown) => void;
  private readonly input = inject<ElementRef<HTMLInputElement>>(ElementRef).nativeElement;
  private written: unknown;

  writeValue(value: unknown): void {
    const text = toText(value, 'datetime-local');
    if (this.input.value !== text) this.input.value = text;
    this.written = value;
  }

  registerOnChange(onChange: (value: unknown) => void): void {
    this.onChange = onChange;
  }

  registerOnTouched(onTouched: () => void): void {
    this.onTouched = onTouched;
  }

  setDisabledState(isDisabled: boolean): void {
    this.input.disabled = isDisabled;
  }

  protected report(): void {
    const { value: text, validity } = this.input;
    // Half a date reads as empty, and must not erase the field.
    if (validity.badInput) return;
    // The input leaves out the seconds, which is no edit.
    if (text === toText(this.written, 'datetime-local')) return this.onChange?.(this.written);
    const time = text ? new Date(text) : null;
    this.onChange?.(this.written instanceof Date ? time : time && time.toISOString());
  }
}
