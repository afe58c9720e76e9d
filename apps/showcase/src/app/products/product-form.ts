import { ChangeDetectionStrategy, Component, inject, output } from '@angular/core';
import {
  type FormGroupDirective,
  NonNullableFormBuilder,
  ReactiveFormsModule,
  Validators,
} from '@angular/forms';
import { categories, type Category, type ProductDraft } from '../../../contract/product';
import { parsePrice, pricePattern } from './price';

@Component({
  selector: 'app-product-form',
  imports: [ReactiveFormsModule],
  templateUrl: './product-form.html',
  styleUrl: './product-form.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProductForm {
  readonly submitted = output<ProductDraft>();

  protected readonly categories = categories;
  protected readonly form = inject(NonNullableFormBuilder).group({
    name: ['', [Validators.required, Validators.pattern(/\S/)]],
    category: ['Kitchen' as Category],
    price: ['', [Validators.required, Validators.pattern(pricePattern)]],
  });

  protected submit(
    directive: FormGroupDirective,
    nameField: HTMLElement,
    priceField: HTMLElement,
  ): void {
    if (this.form.invalid) {
      (this.form.controls.name.invalid ? nameField : priceField).focus();
      return;
    }
    const { name, category, price } = this.form.getRawValue();
    this.submitted.emit({ name: name.trim(), category, priceCents: parsePrice(price), stock: 0 });
    directive.resetForm({ name: '', category, price: '' });
    nameField.focus();
  }
}
