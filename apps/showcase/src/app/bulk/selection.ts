import { HttpClient } from '@angular/common/http';
import { computed, inject, Injectable, linkedSignal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { retryWithBackoff, statedStream } from 'request-store/rx';
import {
  EMPTY,
  expand,
  type Observable,
  reduce,
  Subject,
  switchMap,
  tap,
  timeout as failAfter,
} from 'rxjs';
import { maxPageSize, type Product, type ProductPage } from '../../../contract/product';
import { ListUrl } from '../products/list-url';
import { timeout, url } from '../products/product-store';

/** Product names by id. The store holds only the products that are listed. */
export type Names = ReadonlyMap<number, string>;

/** The selected products, on any page. Another search or category starts afresh. */
@Injectable({ providedIn: 'root' })
export class Selection {
  private readonly http = inject(HttpClient);
  private readonly listUrl = inject(ListUrl);
  private readonly allWanted = new Subject<void>();

  private readonly filter = computed(() => {
    const { search = '', category } = this.listUrl.query();
    return new URLSearchParams({ search, ...(category && { category }) }).toString();
  });
  private readonly selected = linkedSignal<string, Names>({
    source: this.filter,
    computation: () => new Map(),
  });

  readonly names = this.selected.asReadonly();
  /** The state of the last `addAllMatching`. */
  readonly lookup = toSignal(
    this.allWanted.pipe(switchMap(() => statedStream(this.lookUp(), undefined))),
  );

  add(products: readonly Product[]): void {
    const added = products.map(({ id, name }) => [id, name] as const);
    this.selected.update((names) => new Map([...names, ...added]));
  }

  addAllMatching(): void {
    this.allWanted.next();
  }

  remove(ids: readonly number[]): void {
    const names = new Map(this.names());
    for (const id of ids) names.delete(id);
    this.selected.set(names);
  }

  clear(): void {
    this.selected.set(new Map());
  }

  private lookUp(): Observable<Product[]> {
    const [before, filter] = [this.names(), this.filter()];
    const page = (cursor?: string): Observable<ProductPage> =>
      this.http
        .get<ProductPage>(`${url}?${filter}`, {
          params: { pageSize: maxPageSize, ...(cursor && { cursor }) },
        })
        .pipe(failAfter(timeout), retryWithBackoff(2));
    return page().pipe(
      expand(({ next }) => (next ? page(next) : EMPTY)),
      reduce((all: Product[], { items }) => all.concat(items), []),
      tap((all) => {
        // A late answer must not widen a selection that the user has changed since.
        if (this.names() === before) this.add(all);
      }),
    );
  }
}
