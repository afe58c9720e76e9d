import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { BulkJobs } from '../bulk/bulk-jobs';
import { BulkReport } from '../bulk/bulk-report';
import { SelectionBar } from '../bulk/selection-bar';
import { describeError } from '../describe-error';
import { ListUrl } from './list-url';
import { ProductFilters } from './product-filters';
import { ProductStore } from './product-store';

/** What the paged and the endless view have around their rows. */
@Component({
  selector: 'app-list-frame',
  imports: [BulkReport, DecimalPipe, ProductFilters, SelectionBar],
  templateUrl: './list-frame.html',
  styleUrl: './list-frame.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ListFrame {
  readonly heading = input.required<string>();
  /** The rows on screen differ from the newest answer, because one of them is in use. */
  readonly isHeld = input.required<boolean>();

  protected readonly store = inject(ProductStore);
  protected readonly jobs = inject(BulkJobs);
  protected readonly describeError = describeError;

  private readonly url = inject(ListUrl);

  protected readonly isNewest = computed(() => {
    const { search, category, sort } = this.url.query();
    return !search && !category && sort === '-id' && this.url.page() === 1;
  });

  protected retry(): void {
    const isMore = this.store.listStatus().failedOperation === 'loadMore';
    void (isMore ? this.store.loadMore() : this.store.reload());
  }
}
