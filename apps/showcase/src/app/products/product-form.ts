import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject, output } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import {
  type FormGroupDirective,
  NonNullableFormBuilder,
  ReactiveFormsModule,
  Validators,
} from '@angular/forms';
import { statedSearch } from 'request-store/rx';
import { map } from 'rxjs';
import {
  categories,
  type Category,
  maxNameLength,
  type NameCheck,
  type ProductDraft,
} from '../../../contract/product';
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

  private readonly http = inject(HttpClient);

  /** Advice only: the name can be taken a moment later, so the server has the last word. */
  protected readonly nameCheck = toSignal(
    this.form.controls.name.valueChanges.pipe(
      map((name) => name.trim()),
      statedSearch({
        request: (name: string) =>
          this.http.get<NameCheck>(`/api/name-check?${new URLSearchParams({ name })}`),
        debounce: 300,
        skip: (name) => name === '' || name.length > maxNameLength,
      }),
    ),
  );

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
