import { ChangeDetectionStrategy, Component, computed, inject, input, output } from '@angular/core';
import { type ConflictChoices, resolveConflict, type Row } from 'request-store';
import { RowField } from 'request-store/forms';
import { ConflictError, fieldErrors } from 'request-store/http';
import { type Item, maxItemNameLength, maxQuantity } from '../../../contract/shopping';
import { describeError } from '../describe-error';
import { ConflictPrompt } from './conflict-prompt';
import { ShoppingStore } from './shopping-store';

@Component({
  selector: 'app-item-row',
  imports: [ConflictPrompt, RowField],
  templateUrl: './item-row.html',
  styleUrl: './item-row.css',
  host: { role: 'listitem', '[attr.aria-label]': 'row().entity().name' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ItemRow {
  readonly row = input.required<Row<Item>>();
  /** The row is about to go, and the focus needs another place. */
  readonly removed = output();

  protected readonly store = inject(ShoppingStore);
  protected readonly maxNameLength = maxItemNameLength;
  protected readonly maxQuantity = maxQuantity;

  private readonly errors = computed(() =>
    this.store.failures().flatMap(({ id, error }) => (id === this.row().id() ? [error] : [])),
  );

  /** `resolveConflict` covers all of a row's conflicts, so the prompt shows them together. */
  protected readonly conflicts = computed(() =>
    this.errors().filter((error) => error instanceof ConflictError),
  );

  /** The failures that a retry may mend. A refused value has its message at its field instead. */
  protected readonly reasons = computed(() => {
    const others = this.errors().filter((error) => {
      const fields = fieldErrors(error);
      return !fields['name'] && !fields['quantity'];
    });
    return [...new Set(others.map(describeError))].join(' ');
  });

  protected resolve(choices: ConflictChoices): void {
    void resolveConflict(this.store, this.row().id(), choices);
  }

  protected remove(): void {
    this.removed.emit();
    void this.store.delete({ id: this.row().id() });
  }
}
