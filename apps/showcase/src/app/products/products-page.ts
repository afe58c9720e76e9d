import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { describeError } from '../describe-error';
import { KeepFocus } from './keep-focus';
import { ProductForm } from './product-form';
import { ProductRow } from './product-row';
import { ProductStore } from './product-store';

@Component({
  selector: 'app-products-page',
  imports: [DecimalPipe, KeepFocus, ProductForm, ProductRow],
  templateUrl: './products-page.html',
  styleUrl: './products-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProductsPage {
  protected readonly store = inject(ProductStore);
  protected readonly describeError = describeError;

  constructor() {
    void this.store.load({ page: 1, pageSize: 10, sort: '-id' });
  }
}
