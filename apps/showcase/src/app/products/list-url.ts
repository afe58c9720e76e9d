import { computed, inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { ActivatedRoute, type Params, Router } from '@angular/router';
import { categories, maxNameLength, type Sort } from '../../../contract/product';

export const sorts: { value: Sort; label: string }[] = [
  { value: '-id', label: 'Newest first' },
  { value: 'name', label: 'Name, A to Z' },
  { value: 'priceCents', label: 'Lowest price' },
  { value: '-priceCents', label: 'Highest price' },
  { value: 'stock', label: 'Lowest stock' },
  { value: '-stock', label: 'Highest stock' },
];

/** The search, filter, sort and page in the URL. A value that makes no sense counts as absent. */
@Injectable({ providedIn: 'root' })
export class ListUrl {
  private readonly router = inject(Router);
  private readonly params = toSignal(inject(ActivatedRoute).queryParamMap, { requireSync: true });

  /** As typed, with its spaces. */
  readonly text = computed(() => this.params().get('search')?.slice(0, maxNameLength) ?? '');

  readonly query = computed(() => ({
    search: this.text().trim() || undefined,
    category: categories.find((category) => category === this.params().get('category')),
    sort: sorts.find(({ value }) => value === this.params().get('sort'))?.value ?? sorts[0].value,
  }));

  /** The part of the query that decides which products match, as a query string. */
  readonly filter = computed(() => {
    const { search = '', category } = this.query();
    return new URLSearchParams({ search, ...(category && { category }) }).toString();
  });

  readonly page = computed(() => {
    const page = this.params().get('page') ?? '';
    return /^[1-9]\d{0,8}$/.test(page) ? Number(page) : 1;
  });

  /** One search is one step in the history, however many keys it took. */
  search(text: string): void {
    const isRefining = !!text && !!this.text() && this.page() === 1;
    this.go({ search: text || null, page: null }, { replaceUrl: isRefining });
  }

  choose(name: 'category' | 'sort', value: string): void {
    this.go({ [name]: value || null, page: null });
  }

  turnTo(page: number, extras?: { replaceUrl: boolean }): void {
    this.go({ page: page > 1 ? page : null }, extras);
  }

  private go(queryParams: Params, extras?: { replaceUrl: boolean }): void {
    void this.router.navigate([], { queryParams, queryParamsHandling: 'merge', ...extras });
  }
}
