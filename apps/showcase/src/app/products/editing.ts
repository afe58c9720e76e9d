import { inject, Injectable, linkedSignal, signal } from '@angular/core';
import type { EntityId } from 'request-store';
import type { Product } from '../../../contract/product';
import { ListUrl } from './list-url';

/** As much of a `Row` as a product needs to be shown, also when no list holds it. */
export interface ProductHandle {
  readonly key: number;
  readonly id: () => number;
  readonly entity: () => Product;
}

/** What the user is in the middle of. Paging and scrolling destroy rows, so it is kept here. */
@Injectable({ providedIn: 'root' })
export class Editing {
  private readonly url = inject(ListUrl);

  /**
   * The row that has the focus, and whether that is in one of its fields. A new URL forgets it,
   * because Back asks for other rows even while the focus is in one of these.
   */
  readonly focus = linkedSignal<unknown, { row: ProductHandle; isField: boolean } | undefined>({
    source: () => [this.url.query(), this.url.page()],
    computation: () => undefined,
  });

  private readonly expanded = signal<readonly EntityId[]>([]);

  isExpanded(id: EntityId): boolean {
    return this.expanded().includes(id);
  }

  toggle(id: EntityId): void {
    this.expanded.update((ids) => (ids.includes(id) ? ids.filter((i) => i !== id) : [...ids, id]));
  }
}
