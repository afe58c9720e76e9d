import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { ItemRow } from './item-row';
import { ItemStore } from './item-store';
import type { Layout } from './probe';

const GROUP_SIZE = 100;

@Component({
  selector: 'app-item-list',
  imports: [ItemRow],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[class]': 'layout' },
  template: `
    @if (layout === 'groups') {
      @for (group of groups(); track $index) {
        <section>
          @for (row of group; track row.key) {
            <app-item-row [row]="row" />
          }
        </section>
      }
    } @else {
      @for (row of rows(); track row.key) {
        <app-item-row [row]="row" />
      }
    }
  `,
})
export class ItemList {
  protected readonly layout = location.hash.slice(1) as Layout;
  protected readonly rows = inject(ItemStore).rows;
  protected readonly groups = computed(() =>
    Array.from({ length: Math.ceil(this.rows().length / GROUP_SIZE) }, (_, index) =>
      this.rows().slice(index * GROUP_SIZE, (index + 1) * GROUP_SIZE),
    ),
  );
}
