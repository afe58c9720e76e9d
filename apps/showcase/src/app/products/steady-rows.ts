import { computed, inject, linkedSignal, type Signal } from '@angular/core';
import type { Row } from 'request-store';
import type { Product } from '../../../contract/product';
import { Editing } from './editing';
import { ProductStore } from './product-store';

type Rows = readonly Row<Product>[];

/**
 * The store's rows, except that an answer which would move or remove the focused row waits until
 * the focus has left. Values and statuses keep changing meanwhile.
 */
export function injectSteadyRows(): Signal<Rows> {
  const store = inject(ProductStore);
  const { focus } = inject(Editing);

  const rows = linkedSignal<Rows, Rows>({
    source: store.rows,
    computation: (next, previous) => {
      const { row, isField } = focus() ?? {};
      const shown = previous?.value ?? [];
      if (!row || !shown.includes(row)) return next;
      // A row that goes while one of its buttons has the focus may just have been deleted.
      const isDisturbed = next.includes(row) ? displaces(row, shown, next) : isField;
      return isDisturbed ? shown : next;
    },
  });

  // The store releases a row that no list holds. Following it by id keeps it editable.
  const unlisted = computed(() => {
    const { row, isField } = focus() ?? {};
    return row && isField && !store.rows().includes(row) && rows().includes(row)
      ? row.id()
      : undefined;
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
