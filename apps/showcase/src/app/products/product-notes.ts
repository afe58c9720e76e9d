import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { maxNotesLength, type Product } from '../../../contract/product';
import { ShownValue } from '../shown-value';
import { ProductStore } from './product-store';

/** Every key goes to the store, which shows it at once and sends it after a pause. */
@Component({
  selector: 'app-product-notes',
  imports: [ShownValue],
  template: `
    <label>
      <span class="muted">Notes, saved as you type</span>
      <textarea
        #field
        class="input"
        [maxLength]="maxLength"
        [appShownValue]="notes()"
        (input)="store.autosave({ id: product().id, changes: { notes: field.value } })"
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
  /** A row held on screen may have left the store, and its old notes must not undo typing. */
  protected readonly notes = computed(() => this.store.entity(this.product().id)?.notes);
}
