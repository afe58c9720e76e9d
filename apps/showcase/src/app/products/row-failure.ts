import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { describeError, isRefusal, isTimeout } from '../describe-error';
import { ProductStore } from './product-store';
import { wording } from './wording';

/** What has failed on one row, and the ways to settle it. */
@Component({
  selector: 'app-row-failure',
  template: `
    <div class="error" role="alert">
      <span class="cdk-visually-hidden">{{ name() }}: </span>
      @for (failure of failures(); track $index) {
        <p>
          <strong>{{ titleOf(failure) }}</strong> {{ describeError(failure.error) }}
        </p>
      }
    </div>
    @if (canRetry()) {
      <button
        type="button"
        class="button small"
        [attr.aria-label]="'Retry ' + name()"
        (click)="store.retry(productId())"
      >
        Retry
      </button>
    }
    <button
      type="button"
      class="button quiet small"
      [attr.aria-label]="'Dismiss error for ' + name()"
      (click)="store.dismiss(productId())"
    >
      Dismiss
    </button>
  `,
  styles: `
    :host {
      display: flex;
      flex-wrap: wrap;
      align-items: center;
      justify-content: end;
      gap: 0.375rem;
      padding: 0.125rem 0 0.125rem 0.5625rem;
      font-size: var(--text-small);
    }
    div {
      flex: 1 1 14rem;
      overflow-wrap: anywhere;
    }
    strong {
      font-weight: 600;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class RowFailure {
  readonly productId = input.required<number>();
  readonly name = input.required<string>();

  protected readonly store = inject(ProductStore);
  protected readonly describeError = describeError;

  protected readonly failures = computed(() => {
    const writes = this.store.failures().filter(({ id }) => id === this.productId());
    // A failed read is in the row's status alone.
    const { failedOperation = 'refresh', error } = this.store.status(this.productId());
    return writes.length > 0 ? writes : [{ operation: failedOperation, error }];
  });

  /** A refused value would be refused again. Its field sends the correction, also a draft's. */
  protected readonly canRetry = computed(() => this.failures().some((f) => !isRefusal(f.error)));

  protected titleOf({ operation, error }: { operation: string; error: unknown }): string {
    // A write that timed out may well have been saved.
    return isTimeout(error) ? 'Not confirmed.' : wording[operation].failed;
  }
}
