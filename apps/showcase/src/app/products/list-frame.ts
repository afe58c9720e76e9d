import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import { BulkJobs } from '../bulk/bulk-jobs';
import { BulkReport } from '../bulk/bulk-report';
import { SelectionBar } from '../bulk/selection-bar';
import { describeError } from '../describe-error';
import { injectFailedProducts } from './failed-products';
import { KeepFocus } from './keep-focus';
import { ListUrl } from './list-url';
import { ProductFilters } from './product-filters';
import { ProductRow } from './product-row';
import { ProductStore } from './product-store';
import { RowFailure } from './row-failure';
import { SteadyClicks } from './steady-clicks';

/** What the paged and the endless view have around their rows. */
@Component({
  selector: 'app-list-frame',
  imports: [
    BulkReport,
    DecimalPipe,
    KeepFocus,
    ProductFilters,
    ProductRow,
    RowFailure,
    SelectionBar,
  ],
  templateUrl: './list-frame.html',
  styleUrl: './list-frame.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  hostDirectives: [SteadyClicks],
})
export class ListFrame {
  readonly heading = input.required<string>();
  /** The rows on screen differ from the newest answer, because one of them is in use. */
  readonly isHeld = input.required<boolean>();

  protected readonly store = inject(ProductStore);
  protected readonly jobs = inject(BulkJobs);
  protected readonly failed = injectFailedProducts();
  protected readonly showsFailed = signal(false);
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
