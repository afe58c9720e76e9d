import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject, output, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { injectLeaveWarning } from 'request-store';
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

  protected readonly showsErrors = signal(false);

  private hasAdded = false;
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

  constructor() {
    injectLeaveWarning(() => !!this.form.value.name || !!this.form.value.price);
  }

  protected submit(nameField: HTMLElement, priceField: HTMLElement): void {
    if (this.form.invalid) {
      // A double click, or Enter pressed twice, submits the form that the first has just emptied.
      this.showsErrors.set(this.form.dirty || !this.hasAdded);
      (this.form.controls.name.invalid ? nameField : priceField).focus();
      return;
    }
    const { name, category, price } = this.form.getRawValue();
    this.submitted.emit({ name: name.trim(), category, priceCents: parsePrice(price), stock: 0 });
    this.form.reset({ name: '', category, price: '' });
    this.showsErrors.set(false);
    this.hasAdded = true;
    nameField.focus();
  }
}
