import { LiveAnnouncer } from '@angular/cdk/a11y';
import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import type { Row } from 'request-store';
import { categories, type Product, type ProductDraft } from '../../../contract/product';
import { describeError, isTimeout } from '../describe-error';
import { InlineField } from './inline-field';
import { formatPrice, parsePrice, pricePattern } from './price';
import { ProductStore } from './product-store';

const wording: Record<string, { busy: string; done: string; failed: string }> = {
  create: { busy: 'Adding', done: 'Added', failed: 'Could not add.' },
  update: { busy: 'Saving', done: 'Saved', failed: 'Could not save.' },
  delete: { busy: 'Deleting', done: 'Deleted', failed: 'Could not delete.' },
  restock: { busy: 'Restocking', done: 'Restocked', failed: 'Could not restock.' },
  refresh: { busy: 'Checking', done: 'Checked', failed: 'Could not check this product.' },
};

/** A component of its own, so that a change to one row refreshes that row alone. */
@Component({
  selector: 'app-product-row',
  imports: [DecimalPipe, InlineField],
  templateUrl: './product-row.html',
  styleUrl: './product-row.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: {
    role: 'listitem',
    tabindex: '-1',
    '[attr.aria-label]': 'product().name',
    '[class.failed]': 'status().hasError',
  },
})
export class ProductRow {
  readonly row = input.required<Row<Product>>();

  protected readonly store = inject(ProductStore);
  private readonly announcer = inject(LiveAnnouncer);

  protected readonly id = computed(() => this.row().id());
  protected readonly product = computed(() => this.row().entity());
  protected readonly status = computed(() => this.row().status());
  protected readonly words = computed(() => wording[this.status().operation ?? 'update']);
  protected readonly failureTitle = computed(() => {
    const { error, failedOperation } = this.status();
    // A write that timed out may well have been saved.
    if (isTimeout(error)) return 'Not confirmed.';
    return wording[failedOperation ?? 'update'].failed;
  });

  protected readonly categories = categories;
  protected readonly namePattern = /\S/;
  protected readonly pricePattern = pricePattern;
  protected readonly formatPrice = formatPrice;
  protected readonly parsePrice = parsePrice;
  protected readonly describeError = describeError;

  protected save(changes: Partial<ProductDraft>): void {
    void this.store.update({ id: this.id(), changes });
  }

  protected async delete(click: MouseEvent): Promise<void> {
    // After a quick answer, the second half of a double click lands on the row that moved up.
    if (click.detail > 1) return;
    const { name } = this.product();
    const outcome = await this.store.delete({ id: this.id() });
    if (outcome.kind === 'succeeded') await this.announcer.announce(`${name}: Deleted`);
  }
}
