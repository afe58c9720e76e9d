import { computed, inject, linkedSignal, type Signal } from '@angular/core';
import type { Row } from 'request-store';
import type { Product } from '../../../contract/product';
import { Editing } from './editing';
import { ProductStore } from './product-store';

type Rows = readonly Row<Product>[];

/**
 * The store's results, except that an answer which would move or remove the focused row waits until
 * the focus has left. Values and statuses keep changing meanwhile.
 */
export function injectSteadyRows(): Signal<Rows> {
  const store = inject(ProductStore);
  const { focus } = inject(Editing);

  const rows = linkedSignal<Rows, Rows>({
    source: store.results,
    computation: (next, previous) => {
      const shown = previous?.value ?? [];
      const row = shown.find((other) => other === focus()?.row);
      if (!row) return next;
      // A row that goes while one of its buttons has the focus may just have been deleted.
      const isDisturbed = next.includes(row) ? displaces(row, shown, next) : focus()?.isField;
      return isDisturbed ? shown : next;
    },
  });

  // The store releases a row that no list holds. Following it by id keeps it editable.
  const unlisted = computed(() => {
    const row = focus()?.isField && rows().find((other) => other === focus()?.row);
    return row && !store.rows().includes(row) ? row.id() : undefined;
  });
  store.refresh(() => {
    const id = unlisted();
    return id === undefined ? undefined : { id };
  });

  return rows;
}

/** Whether rows change their order, or arrive above `row`. */
function displaces(row: Row<Product>, shown: Rows, next: Rows): boolean {
  const [before, after] = [new Set(shown), new Set(next)];
  const staying = shown.filter((other) => after.has(other));
  return (
    next.indexOf(row) !== staying.indexOf(row) ||
    next.filter((other) => before.has(other)).some((other, index) => other !== staying[index])
  );
}
