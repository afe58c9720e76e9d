import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  inject,
  viewChild,
} from '@angular/core';
import { Router } from '@angular/router';
import { categories, maxNameLength } from '../../../contract/product';
import { ListUrl, sorts } from './list-url';

@Component({
  selector: 'app-product-filters',
  template: `
    <input
      #search
      type="search"
      class="input"
      aria-label="Search products"
      placeholder="Search products"
      autocomplete="off"
      [maxLength]="maxNameLength"
      (input)="url.search(search.value)"
    />
    <select
      #category
      class="input"
      aria-label="Filter by category"
      (change)="url.choose('category', category.value)"
    >
      <option value="" [selected]="!url.query().category">All categories</option>
      @for (name of categories; track name) {
        <option [selected]="name === url.query().category">{{ name }}</option>
      }
    </select>
    <select #sort class="input" aria-label="Sort" (change)="url.choose('sort', sort.value)">
      @for (option of sorts; track option.value) {
        <option [value]="option.value" [selected]="option.value === url.query().sort">
          {{ option.label }}
        </option>
      }
    </select>
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: 1fr 10rem 10rem;
      gap: 0.5rem;
    }
    ::placeholder {
      color: var(--text-muted);
    }
    @container (width < 48rem) {
      :host {
        grid-template-columns: 1fr 1fr;
      }
      input {
        grid-column: 1 / -1;
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'search' },
})
export class ProductFilters {
  protected readonly url = inject(ListUrl);
  protected readonly categories = categories;
  protected readonly sorts = sorts;
  protected readonly maxNameLength = maxNameLength;

  private readonly router = inject(Router);
  private readonly search = viewChild.required<ElementRef<HTMLInputElement>>('search');

  constructor() {
    afterRenderEffect(() => {
      // During a navigation, the URL is behind what has been typed.
      if (this.router.currentNavigation()) return;
      const [field, text] = [this.search().nativeElement, this.url.text()];
      if (field.value !== text) field.value = text;
    });
  }
}
