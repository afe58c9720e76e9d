import { inject } from '@angular/core';
import { injectPoll, type Row } from 'request-store';
import { HttpClient } from '@angular/common/http';
import { of, tap, timeout as failAfter } from 'rxjs';
import { maxIds, type Product, type ProductPage } from '../../../contract/product';
import { ActivityStore } from '../network/activity-store';
import { ProductStore, timeout, url } from '../products/product-store';

/** Keeps some rows fresh with one request a beat, where `reload` would need one for each page. */
export function pollRows(rows: () => readonly Row<Product>[]): void {
  const store = inject(ProductStore);
  const http = inject(HttpClient);

  injectPoll(
    () => {
      const id = rows()
        .filter((row) => !row.status().isDraft)
        .map((row) => row.id())
        .slice(0, maxIds);
      if (id.length === 0) return of(undefined);
      return http.get<ProductPage>(url, { params: { id, pageSize: maxIds } }).pipe(
        failAfter(timeout),
        tap(({ items }) => {
          // `receive` would add a row that was deleted or searched away in the meantime.
          const listed = new Set(store.ids());
          store.receive(items.filter((item) => listed.has(item.id)));
          store.evict(id.filter((asked) => !items.some((item) => item.id === asked)));
        }),
      );
    },
    { interval: inject(ActivityStore).pollInterval },
  );
}
