import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import type { Product } from '../../../contract/product';
import { describeError } from '../describe-error';
import { DetailsStore } from './details-store';
import { formatPrice } from './price';

@Component({
  selector: 'app-product-details',
  imports: [DecimalPipe],
  template: `
    @let id = product().id;
    @let status = store.status(id);
    @if (status.hasError && !status.isLoading) {
      <p class="error" role="alert">
        Could not load the details. {{ describeError(status.error) }}
      </p>
      <button type="button" class="button small" (click)="store.read({ id })">Try again</button>
    } @else if (store.entity(id); as details) {
      <dl>
        <div>
          <dt>Price rank in category</dt>
          <dd>{{ details.priceRank | number }} of {{ details.categorySize | number }}</dd>
        </div>
        <div>
          <dt>Category average</dt>
          <dd>{{ formatPrice(details.averagePriceCents) }}</dd>
        </div>
        <div>
          <dt>Stock value</dt>
          <dd>{{ formatPrice(product().priceCents * product().stock) }}</dd>
        </div>
      </dl>
    } @else {
      <span class="spinner"></span><span class="muted">Loading details…</span>
    }
  `,
  styles: `
    :host {
      display: flex;
      align-items: center;
      gap: 0.5rem;
      min-height: 3.5rem;
      margin-block: 0.25rem;
      padding: 0.5rem 0.5625rem;
      border-radius: var(--radius);
      background: var(--surface-muted);
      font-size: var(--text-small);
    }
    dl {
      display: flex;
      flex-wrap: wrap;
      gap: 0.5rem 2.5rem;
      margin: 0;
    }
    dt {
      color: var(--text-muted);
    }
    dd {
      margin: 0;
      font-weight: 500;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProductDetailsPanel {
  readonly product = input.required<Product>();

  protected readonly store = inject(DetailsStore);
  protected readonly describeError = describeError;
  protected readonly formatPrice = formatPrice;

  constructor() {
    // Each confirmed change may move the product's rank, so the details are read again.
    this.store.read(
      computed(() => ({ id: this.product().id, version: this.product().version }), {
        equal: (a, b) => a.id === b.id && a.version === b.version,
      }),
    );
  }
}
