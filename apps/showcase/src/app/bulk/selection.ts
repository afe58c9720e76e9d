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
import { ProductStore, timeout, url } from '../products/product-store';

/** Product names by id. The store holds only the products that are listed. */
export type Names = ReadonlyMap<number, string>;

function namesOf(products: readonly Product[]): Names {
  return new Map(products.map(({ id, name }) => [id, name]));
}

/** The selected products, on any page. Another search or category starts afresh. */
@Injectable({ providedIn: 'root' })
export class Selection {
  private readonly http = inject(HttpClient);
  private readonly store = inject(ProductStore);
  private readonly listUrl = inject(ListUrl);
  private readonly allWanted = new Subject<void>();

  private readonly hasAnswer = computed(() => this.store.listStatus().hasAnswer);
  private readonly selected = linkedSignal<string, Names>({
    source: this.listUrl.filter,
    computation: () => new Map(),
  });

  readonly names = this.selected.asReadonly();
  /** The ids in the list. None while its rows are left over from another query. */
  readonly listed = computed(() => new Set(this.hasAnswer() ? this.store.ids() : []));
  /** The state of the last `selectAllMatching`. */
  readonly lookup = toSignal(
    this.allWanted.pipe(switchMap(() => statedStream(this.lookUp(), undefined))),
  );

  add(products: readonly Product[]): void {
    this.selected.update((names) => new Map([...names, ...namesOf(products)]));
  }

  /** In place of the selection, which may hold a product that was added or edited and does not match. */
  selectAllMatching(): void {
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
    const [before, filter] = [this.names(), this.listUrl.filter()];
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
        if (this.names() === before) this.selected.set(namesOf(all));
      }),
    );
  }
}
