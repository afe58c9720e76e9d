import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withComputed, withHooks, withProps } from '@ngrx/signals';
import {
  injectLeaveWarning,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from 'request-store';
import { restApi } from 'request-store/http';
import {
  idempotencyHeader,
  type Product,
  type ProductDraft,
  type ProductQuery,
} from '../../../contract/product';
import { Connection } from '../network/connection';
import { hasUnsavedWork } from '../unsaved-work';
import { undoWindow } from './undo-window';

export const url = '/api/products';

/** Without a timeout, a row whose answer is lost would wait for ever. */
export const timeout = 6000;

/** Waits out a rate limit. Any other failure shows at once, and the user decides. */
const whenLimited = {
  count: 3,
  when: (error: unknown): boolean => error instanceof HttpErrorResponse && error.status === 429,
};

/** The server honours the idempotency key, so a write whose answer was lost can go again. */
const repeatable = { idempotent: true, retry: 2, timeout };

/** Nobody watches each row of a bulk, so it tries harder before it reports a failure. */
const unattended = { retry: { count: 3, delay: 250 }, invalidate: true, timeout };

export const ProductStore = signalStore(
  { providedIn: 'root' },
  withProps(() => ({
    _api: restApi<Product, ProductQuery, ProductDraft>(url, { idempotencyHeader }),
  })),
  withRequestEntities<Product>({
    version: (product) => product.version,
    slowAfter: 150,
    scheduler: { concurrency: 4 },
    pauseWhen: () => inject(Connection).isOffline,
  }),
  withListRequest(({ _api }) => ({
    request: _api.list,
    // Typing waits for a pause. A filter, a sort or a page goes at once.
    debounce: (query: ProductQuery, previous?: ProductQuery) =>
      previous && query.search !== previous.search ? 250 : 0,
    staleTime: 10_000,
    refreshOn: ['focus', 'reconnect'],
    retry: whenLimited,
    timeout,
  })),
  withEntityRequests(({ _api }, define, http = inject(HttpClient)) => ({
    // A refused draft stays in the list, where it can be corrected and sent again.
    create: define.create({ request: _api.create, onError: 'keep', ...repeatable }),
    update: define.update({ request: _api.update, retry: whenLimited, timeout }),
    // A rollback would take the text from under the user's hands.
    autosave: define.update({
      request: _api.update,
      debounce: 600,
      onError: 'keep',
      retry: 2,
      timeout,
    }),
    // Until the delay is over, `cancel(id, 'delete')` is the undo.
    delete: define.delete({ request: _api.delete, delay: undoWindow, retry: whenLimited, timeout }),
    // The store also calls this by itself, after a write that was cancelled or timed out.
    refresh: define.read({ request: _api.read, retry: whenLimited, timeout }),
    restock: define.action({
      request: ({ id, quantity }: { id: number; quantity: number }, { idempotencyKey }) =>
        http.post<Product>(
          `${url}/${id}/restock`,
          { quantity },
          { headers: { [idempotencyHeader]: idempotencyKey } },
        ),
      optimistic: ({ quantity }, product) => ({ stock: product.stock + quantity }),
      ...repeatable,
    }),
    bulkUpdate: define.update({ request: _api.update, ...unattended }),
    bulkDelete: define.delete({ request: _api.delete, delay: undoWindow, ...unattended }),
  })),
  withComputed(({ rows, listStatus }) => ({
    // When a search fails, `rows()` is still the answer to the one before.
    results: () =>
      listStatus().hasError && !listStatus().hasAnswer
        ? rows().filter((row) => row.status().isDraft)
        : rows(),
  })),
  // Typed text, and waiting and failed writes, live in memory only.
  withHooks({ onInit: (store) => injectLeaveWarning(() => hasUnsavedWork(store)) }),
);
