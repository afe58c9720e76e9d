import { CdkVirtualScrollViewport, ScrollingModule } from '@angular/cdk/scrolling';
import { DecimalPipe } from '@angular/common';
import {
  afterEveryRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  signal,
  untracked,
  viewChild,
} from '@angular/core';
import { rxResource } from '@angular/core/rxjs-interop';
import type { Row } from 'request-store';
import type { Product } from '../../../contract/product';
import { Inspector } from '../inspector/inspector';
import { KeepFocus } from '../products/keep-focus';
import { ListFrame } from '../products/list-frame';
import { ListUrl } from '../products/list-url';
import { ProductRow } from '../products/product-row';
import { ProductStore } from '../products/product-store';
import { injectSteadyRows } from '../products/steady-rows';
import { pollRows } from './poll-rows';

const pageSize = 250;

/** How many rows before the end the next page is asked for. */
const lead = 50;

@Component({
  selector: 'app-endless-page',
  imports: [DecimalPipe, Inspector, KeepFocus, ListFrame, ProductRow, ScrollingModule],
  templateUrl: './endless-page.html',
  styleUrl: './endless-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class EndlessPage {
  protected readonly store = inject(ProductStore);
  protected readonly rows = injectSteadyRows();
  protected readonly rowHeight = signal(49);
  protected readonly keyOf = (_: number, row: Row<Product>): unknown => row.key;

  private readonly url = inject(ListUrl);
  private readonly viewport = viewChild.required(CdkVirtualScrollViewport);
  private readonly range = rxResource({
    params: () => this.viewport(),
    stream: ({ params }) => params.renderedRangeStream,
    defaultValue: { start: 0, end: 0 },
  }).value;

  constructor() {
    const query = computed(() => ({ ...this.url.query(), pageSize }));
    this.store.load(query);
    pollRows(() => this.rows().slice(this.range().start, this.range().end));

    effect(() => {
      query();
      untracked(this.viewport).scrollToOffset(0);
    });

    // After a failure it is up to the user to try again, or this would be a busy loop.
    effect(() => {
      const isNearEnd = this.range().end + lead >= this.store.rows().length;
      if (isNearEnd && this.store.hasMore() && this.store.listStatus().isLoaded) {
        void this.store.loadMore();
      }
    });

    afterEveryRender({ read: () => this.measureRows() });
  }

  /** The height depends on the layout and the pointer. A failure or details add to it. */
  private measureRows(): void {
    const rows = this.viewport().elementRef.nativeElement.querySelectorAll('app-product-row');
    const heights = [...rows].map((row) => row.getBoundingClientRect().height).filter(Boolean);
    if (heights.length > 0) this.rowHeight.set(Math.round(Math.min(...heights)));
  }
}
