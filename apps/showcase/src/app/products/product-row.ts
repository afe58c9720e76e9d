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
import type { Row } from 'request-store';
import { RowField } from 'request-store/forms';
import { categories, type Product } from '../../../contract/product';
import { Selection } from '../bulk/selection';
import { describeError, isTimeout } from '../describe-error';
import { nameConverter, priceConverter } from './converters';
import { Editing } from './editing';
import { KeepUnfinished } from './keep-unfinished';
import { ProductDetailsPanel } from './product-details';
import { ProductNotes } from './product-notes';
import { ProductStore } from './product-store';

const saving = { busy: 'Saving', done: 'Saved', failed: 'Could not save.' };
const deleting = { busy: 'Deleting', done: 'Deleted', failed: 'Could not delete.' };

const wording: Record<string, { busy: string; done: string; failed: string }> = {
  create: { busy: 'Adding', done: 'Added', failed: 'Could not add.' },
  update: saving,
  autosave: saving,
  bulkUpdate: saving,
  delete: deleting,
  bulkDelete: deleting,
  restock: { busy: 'Restocking', done: 'Restocked', failed: 'Could not restock.' },
  refresh: { busy: 'Checking', done: 'Checked', failed: 'Could not check this product.' },
};

/** A component of its own, so that a change to one row refreshes that row alone. */
@Component({
  selector: 'app-product-row',
  imports: [DecimalPipe, KeepUnfinished, ProductDetailsPanel, ProductNotes, RowField],
  templateUrl: './product-row.html',
  styleUrl: './product-row.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: {
    role: 'listitem',
    tabindex: '-1',
    '[attr.aria-label]': 'product().name',
    '[class.failed]': 'status().hasError',
    '[class.deleting]': 'deletion().isLoading',
    '(focusin)': 'enter($event)',
    '(input)': 'enter($event)',
    '(focusout)': 'leave()',
  },
})
export class ProductRow {
  readonly row = input.required<Row<Product>>();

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
  protected readonly deletion = computed(() => this.store.status(this.id(), 'delete'));
  protected readonly canUndo = computed(() => ['queued', 'paused'].includes(this.deletion().phase));
  protected readonly isSelected = computed(() => this.selection.names().has(this.id()));
  protected readonly words = computed(() => wording[this.status().operation ?? 'update']);
  protected readonly failureTitle = computed(() => {
    const { error, failedOperation } = this.status();
    // A write that timed out may well have been saved.
    if (isTimeout(error)) return 'Not confirmed.';
    return wording[failedOperation ?? 'update'].failed;
  });

  protected readonly categories = categories;
  protected readonly nameConverter = nameConverter;
  protected readonly priceConverter = priceConverter;
  protected readonly describeError = describeError;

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

  protected async delete(click: MouseEvent): Promise<void> {
    // After a quick answer, the second half of a double click lands on the row that moved up.
    if (click.detail > 1) return;
    const { name } = this.product();
    const outcome = await this.store.delete({ id: this.id() });
    if (outcome.kind !== 'succeeded') return;
    if (this.isSelected()) this.selection.remove([this.id()]);
    await this.announcer.announce(`${name}: Deleted`);
  }
}
