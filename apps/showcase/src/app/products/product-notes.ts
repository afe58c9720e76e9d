import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { RowField } from 'request-store/forms';
import { maxNotesLength, type Product } from '../../../contract/product';
import { ProductStore } from './product-store';

/** Every key goes to the store, which shows it at once and sends it after a pause. */
@Component({
  selector: 'app-product-notes',
  imports: [RowField],
  template: `
    <label>
      <span class="muted">Notes, saved as you type</span>
      <textarea
        class="input"
        [maxLength]="maxLength"
        rowField="notes"
        operation="autosave"
        saveOn="input"
        [row]="product().id"
        [store]="store"
      ></textarea>
    </label>
  `,
  styles: `
    label {
      display: grid;
      gap: 0.25rem;
      padding-block: 0.25rem;
    }
    span {
      padding-left: 0.5625rem;
      font-size: var(--text-small);
    }
    textarea {
      height: 3.5rem;
      padding-block: 0.375rem;
      resize: vertical;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProductNotes {
  readonly product = input.required<Product>();

  protected readonly store = inject(ProductStore);
  protected readonly maxLength = maxNotesLength;
}
