import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { Row } from 'request-store';
import type { Item } from './item-store';

/** The rows whose template has run since this was last cleared. */
export const refreshed = new Set<ItemRow>();

@Component({
  selector: 'app-item-row',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <span>{{ row().entity().title }}</span>
    <span>{{ row().entity().saves }}</span>
    <span>{{ row().status().isLoading ? 'Saving' : 'Saved' }}{{ countRefresh() }}</span>
  `,
})
export class ItemRow {
  readonly row = input.required<Row<Item>>();

  protected countRefresh(): void {
    refreshed.add(this);
  }
}
