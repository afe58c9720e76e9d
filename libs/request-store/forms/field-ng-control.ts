import { FormControl, NgControl } from '@angular/forms';

/**
 * For components such as Material's select, which provide no `NG_VALUE_ACCESSOR`. They inject an
 * `NgControl`, make themselves its accessor, and take their error state from it.
 */
export class FieldNgControl extends NgControl {
  override readonly control = new FormControl<unknown>(null);

  /** No opinion, so that the component's own `disabled` counts. */
  override get disabled(): null {
    return null;
  }

  override viewToModelUpdate(): void {
    // The directive hears the accessor itself.
  }

  show(value: unknown, messages: readonly string[]): void {
    this.control.setValue(value, { emitEvent: false });
    if (messages.length) this.control.markAsTouched();
    this.control.setErrors(messages.length ? { server: messages } : null);
  }
}
