import { computed, inject, linkedSignal, type Signal } from '@angular/core';
import type { Product } from '../../../contract/product';
import type { ProductHandle } from './editing';
import { ProductStore } from './product-store';

export interface FailedProducts {
  readonly count: Signal<number>;
  /** Also those that have failed and are being sent again, so that none vanishes under the user. */
  readonly rows: Signal<readonly ProductHandle[]>;
}

/** The products with a failed write, on any page. A bulk's failures are in its own report. */
export function injectFailedProducts(): FailedProducts {
  const store = inject(ProductStore);

  const failed = computed(() => {
    const singles = store.failures().filter(({ operation }) => !operation.startsWith('bulk'));
    return new Map(singles.map(({ key, id }) => [key, id]));
  });

  const rows = linkedSignal<ReadonlyMap<number, number>, readonly ProductHandle[]>({
    source: failed,
    computation: (ids, previous) => {
      const staying = (previous?.value ?? []).filter(
        ({ key, id }) => ids.has(key) || store.status(id()).isLoading,
      );
      const known = new Set(staying.map(({ key }) => key));
      const added = [...ids].filter(([key]) => !known.has(key));
      return [
        ...staying,
        ...added.map(([key, id]) => ({
          key,
          // A draft's first id goes on working once it is saved.
          id: () => id,
          entity: () => store.entity(id) as Product,
        })),
      ];
    },
  });

  return { count: computed(() => failed().size), rows };
}
