import { LiveAnnouncer } from '@angular/cdk/a11y';
import { DecimalPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  ElementRef,
  inject,
  input,
  linkedSignal,
} from '@angular/core';
import { RowField } from 'request-store/forms';
import { categories, type Product } from '../../../contract/product';
import { Selection } from '../bulk/selection';
import { nameConverter, priceConverter } from './converters';
import { Editing, type ProductHandle } from './editing';
import { ProductDetailsPanel } from './product-details';
import { ProductNotes } from './product-notes';
import { ProductStore } from './product-store';
import { RowFailure } from './row-failure';
import { wording } from './wording';

/** A component of its own, so that a change to one row refreshes that row alone. */
@Component({
  selector: 'app-product-row',
  imports: [DecimalPipe, ProductDetailsPanel, ProductNotes, RowFailure, RowField],
  templateUrl: './product-row.html',
  styleUrl: './product-row.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: {
    role: 'listitem',
    tabindex: '-1',
    '[attr.aria-label]': 'product().name',
    '[attr.data-id]': 'id()',
    '[class.failed]': 'status().hasError',
    '[class.deleting]': 'deletion()',
    '(focusin)': 'enter($event)',
    '(input)': 'enter($event)',
    '(focusout)': 'leave()',
  },
})
export class ProductRow {
  readonly row = input.required<ProductHandle>();

  protected readonly store = inject(ProductStore);
  protected readonly editing = inject(Editing);
  private readonly selection = inject(Selection);
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly announcer = inject(LiveAnnouncer);

  protected readonly id = computed(() => this.row().id());
  // Read by id, because a row that is held on screen may outlast its handle.
  protected readonly product = linkedSignal<Product | undefined, Product>({
    source: () => this.store.entity(this.id()),
    computation: (product, previous) => product ?? previous?.value ?? this.row().entity(),
  });
  protected readonly isExpanded = computed(() => this.editing.isExpanded(this.id()));
  protected readonly status = computed(() => this.store.status(this.id()));
  /** The operation that is deleting this row, if any. */
  protected readonly deletion = computed(() =>
    (['delete', 'bulkDelete'] as const).find(
      (name) => this.store.status(this.id(), name).isLoading,
    ),
  );
  protected readonly canUndo = computed(() => {
    const name = this.deletion();
    return !!name && ['queued', 'paused'].includes(this.store.status(this.id(), name).phase);
  });
  protected readonly canSelect = computed(
    () => !this.status().isDraft && this.selection.listed().has(this.id()),
  );
  protected readonly isSelected = computed(() => this.selection.names().has(this.id()));
  protected readonly words = computed(() => wording[this.status().operation ?? 'update']);

  protected readonly categories = categories;
  protected readonly nameConverter = nameConverter;
  protected readonly priceConverter = priceConverter;

  constructor() {
    inject(DestroyRef).onDestroy(() => this.leave());
  }

  protected enter({ target }: Event): void {
    const isField = target instanceof Element && target.matches('.input');
    this.editing.focus.set({ row: this.row(), isField });
  }

  protected leave(): void {
    queueMicrotask(() => {
      const isInside = this.host.contains(this.host.ownerDocument.activeElement);
      if (!isInside && this.editing.focus()?.row === this.row()) this.editing.focus.set(undefined);
    });
  }

  protected toggleSelected(): void {
    if (this.isSelected()) this.selection.remove([this.id()]);
    else this.selection.add([this.product()]);
  }

  protected async delete(): Promise<void> {
    const { name } = this.product();
    const outcome = await this.store.delete({ id: this.id() });
    if (outcome.kind !== 'succeeded') return;
    if (this.isSelected()) this.selection.remove([this.id()]);
    await this.announcer.announce(`${name}: Deleted`);
  }
}
