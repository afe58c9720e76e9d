import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore } from '@ngrx/signals';
import { type EntityId, withEntityRequests, withRequestEntities } from 'request-store';
import { createBatcher } from 'request-store/rx';
import { maxIds, type ProductDetails } from '../../../contract/product';
import { timeout } from './product-store';

/** A store of its own, so that reading details never shows in the status of a row's edits. */
export const DetailsStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<ProductDetails>(),
  withEntityRequests((_store, define, http = inject(HttpClient)) => {
    // Expanded rows that come back on screen together share one request.
    const detailsOf = createBatcher({
      request: (id: readonly EntityId[]) =>
        http.get<ProductDetails[]>('/api/product-details', { params: { id } }),
      window: 20,
      maxSize: maxIds,
    });
    return { read: define.read({ request: ({ id }) => detailsOf(id), timeout }) };
  }),
);
