import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withProps } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { restApi } from 'request-store/http';
import type { Product, ProductDraft, ProductQuery } from '../../../contract/product';

export const url = '/api/products';

/** Without a timeout, a row whose answer is lost would wait for ever. */
export const timeout = 6000;

export const ProductStore = signalStore(
  { providedIn: 'root' },
  withProps(() => ({ _api: restApi<Product, ProductQuery, ProductDraft>(url) })),
  withRequestEntities<Product>({ version: (product) => product.version, slowAfter: 150 }),
  withListRequest(({ _api }) => ({
    request: _api.list,
    // Typing waits for a pause. A filter, a sort or a page goes at once.
    debounce: (query: ProductQuery, previous?: ProductQuery) =>
      previous && query.search !== previous.search ? 250 : 0,
    staleTime: 10_000,
    refreshOn: ['focus', 'reconnect'],
    timeout,
  })),
  withEntityRequests(({ _api }, define, http = inject(HttpClient)) => ({
    // A refused draft stays in the list, where it can be corrected and sent again.
    create: define.create({ request: _api.create, onError: 'keep', timeout }),
    update: define.update({ request: _api.update, timeout }),
    delete: define.delete({ request: _api.delete, timeout }),
    // The store also calls this by itself, after a write that was cancelled or timed out.
    refresh: define.read({ request: _api.read, timeout }),
    restock: define.action({
      request: ({ id, quantity }: { id: number; quantity: number }) =>
        http.post<Product>(`${url}/${id}/restock`, { quantity }),
      optimistic: ({ quantity }, product) => ({ stock: product.stock + quantity }),
      timeout,
    }),
  })),
);
