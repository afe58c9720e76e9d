import { assertInInjectionContext, computed, DestroyRef, inject, type Signal } from '@angular/core';
import { ɵcheckOptions as checkOptions } from 'request-store/rx';
import type { Row, TableRow } from './rows/row';
import type { EntityId } from './rows/row-state';
import type { Fields } from './rows/values';
import { partsOf, withParts } from './store/core';
import { RowView, type ViewOptions } from './view/row-view';

declare const ngDevMode: unknown;

/** What `injectView` gives. */
export interface ViewRef<Entity, Id extends EntityId = EntityId> {
  /** The same handles as everywhere. It changes only when membership or order does. */
  readonly rows: Signal<readonly Row<Entity, Id>[]>;
  readonly count: Signal<number>;
}

/**
 * The rows of a store, a list or another view, filtered and sorted in the browser.
 * It lives as long as its injection context.
 *
 * @example
 * readonly urgent = injectView(this.store, { where: (todo) => todo.due < this.today() });
 */
export function injectView<Entity, Id extends EntityId>(
  source: { readonly rows: Signal<readonly Row<Entity, Id>[]> },
  options: ViewOptions<NoInfer<Entity>>,
): ViewRef<Entity, Id>;
export function injectView(source: { rows: unknown }, options: ViewOptions<never>): unknown {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    assertInInjectionContext(injectView);
    checkOptions('injectView', options, (rules) => ({
      where: rules.function,
      compare: rules.function,
    }));
    if (!('_requestStore' in Object(source)))
      throw new TypeError(
        'injectView needs a store, or what injectList or injectView returned. Pass that object itself. (request-store)',
      );
  }
  const parts = partsOf(source, 'injectView');
  const rows = source.rows as Signal<readonly TableRow[]>;
  const view = new RowView(parts.table, rows, options as ViewOptions<Fields>);
  inject(DestroyRef).onDestroy(() => view.destroy());
  return withParts({ rows: view.rows, count: computed(() => view.rows().length) }, parts);
}
