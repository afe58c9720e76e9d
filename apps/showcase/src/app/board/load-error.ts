import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import { describeError } from '../describe-error';

@Component({
  selector: 'app-load-error',
  template: `
    <p class="error" role="alert">Could not load {{ what() }}. {{ describeError(error()) }}</p>
    <button type="button" class="button small" (click)="retried.emit()">Try again</button>
  `,
  styles: `
    :host {
      display: grid;
      justify-items: start;
      gap: 0.375rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LoadError {
  readonly what = input.required<string>();
  readonly error = input.required<unknown>();
  readonly retried = output();

  protected readonly describeError = describeError;
}
