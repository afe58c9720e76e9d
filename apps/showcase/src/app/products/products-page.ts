import { SlicePipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  linkedSignal,
} from '@angular/core';
import { injectPoll } from 'request-store';
import { Inspector } from '../inspector/inspector';
import { ActivityStore } from '../network/activity-store';
import { KeepFocus } from './keep-focus';
import { ListFrame } from './list-frame';
import { ListUrl } from './list-url';
import { Pager } from './pager';
import { ProductForm } from './product-form';
import { ProductRow } from './product-row';
import { ProductStore } from './product-store';
import { injectSteadyRows } from './steady-rows';

const pageSize = 10;

@Component({
  selector: 'app-products-page',
  imports: [Inspector, KeepFocus, ListFrame, Pager, ProductForm, ProductRow, SlicePipe],
  templateUrl: './products-page.html',
  styles: 'app-inspector { margin-top: 1rem; }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProductsPage {
  protected readonly store = inject(ProductStore);
  protected readonly url = inject(ListUrl);
  protected readonly rows = injectSteadyRows();
  /** Known once the filter has had an answer, and kept while another of its pages loads. */
  protected readonly pageCount = linkedSignal<
    { filter: string; total?: number },
    number | undefined
  >({
    source: () => ({
      filter: this.url.filter(),
      total: this.store.listStatus().hasAnswer ? this.store.total() : undefined,
    }),
    computation: ({ filter, total }, previous) => {
      if (total !== undefined) return Math.ceil(total / pageSize) || 1;
      return filter === previous?.source.filter ? previous.value : undefined;
    },
  });
  protected readonly page = computed(() => Math.min(this.url.page(), this.pageCount() ?? Infinity));
  /** Until this page's first answer, the store may still show thousands from the endless view. */
  protected readonly maxRows = 100;

  private readonly query = computed(() => ({ ...this.url.query(), pageSize }));

  constructor() {
    this.store.load(this.query, { page: this.url.page });
    injectPoll(() => this.store.reload(), { interval: inject(ActivityStore).pollInterval });

    // Deletes have emptied the last page, or an old link names one that is no longer there.
    effect(() => {
      const isPastEnd = this.page() < this.url.page() && this.store.listStatus().isLoaded;
      if (isPastEnd) this.url.turnTo(this.page(), { replaceUrl: true });
    });
  }

  protected prefetch(page: number): void {
    void this.store.prefetch(this.query(), { page });
  }
}
