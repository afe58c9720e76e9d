import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { injectLeaveWarning } from 'request-store';

/** One line of text that makes a card or a column. */
@Component({
  selector: 'app-add-form',
  imports: [ReactiveFormsModule],
  template: `
    <form autocomplete="off" [formGroup]="form" (ngSubmit)="submit()">
      <input
        class="input inline"
        formControlName="text"
        [attr.aria-label]="label()"
        [placeholder]="label()"
      />
      <button class="button quiet" [attr.aria-label]="label()">
        <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d="M8 3v10M3 8h10" /></svg>
      </button>
    </form>
  `,
  styles: `
    form {
      display: flex;
      gap: 0.25rem;
    }

    ::placeholder {
      color: var(--text-muted);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AddForm {
  readonly label = input.required<string>();
  readonly added = output<string>();

  protected readonly form = new FormGroup({ text: new FormControl('', { nonNullable: true }) });

  constructor() {
    injectLeaveWarning(() => this.hasText());
  }

  hasText(): boolean {
    return this.form.getRawValue().text.trim() !== '';
  }

  protected submit(): void {
    const text = this.form.getRawValue().text.trim();
    if (text) this.added.emit(text);
    this.form.reset();
  }
}
