import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, linkedSignal } from '@angular/core';
import { categories } from '../../../contract/product';
import { describeError } from '../describe-error';
import { parsePrice, pricePattern } from '../products/price';
import { ProductStore } from '../products/product-store';
import { BulkJobs } from './bulk-jobs';
import { Selection } from './selection';

@Component({
  selector: 'app-selection-bar',
  imports: [DecimalPipe],
  templateUrl: './selection-bar.html',
  styleUrl: './selection-bar.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SelectionBar {
  protected readonly store = inject(ProductStore);
  protected readonly selection = inject(Selection);
  private readonly jobs = inject(BulkJobs);

  protected readonly categories = categories;
  protected readonly describeError = describeError;
  protected readonly count = computed(() => this.selection.names().size);
  protected readonly hint = linkedSignal({ source: this.count, computation: () => '' });

  protected readonly isListSelected = computed(() => {
    const [names, rows] = [this.selection.names(), this.store.rows()];
    return names.size > 0 && rows.every((row) => names.has(row.id()) || row.status().isDraft);
  });

  protected toggleList(box: HTMLInputElement): void {
    const rows = this.store.rows().filter((row) => !row.status().isDraft);
    if (this.isListSelected()) this.selection.clear();
    else this.selection.add(rows.map((row) => row.entity()));
    // The binding does not undo a click that changed nothing, as in an empty list.
    box.checked = this.isListSelected();
  }

  /** Returns whether the edit was started. */
  protected edit(categoryName: string, price: string): boolean {
    const category = categories.find((known) => known === categoryName);
    if (price ? !pricePattern.test(price) : !category) {
      this.hint.set(price ? 'Enter a price such as 19.99.' : 'Choose a category or enter a price.');
      return false;
    }
    this.jobs.update(this.selection.names(), {
      ...(category && { category }),
      ...(price && { priceCents: parsePrice(price) }),
    });
    this.selection.clear();
    return true;
  }

  protected delete(): void {
    this.jobs.delete(this.selection.names());
    this.selection.clear();
  }
}
