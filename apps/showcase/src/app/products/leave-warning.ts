import { Directive, inject } from '@angular/core';
import { ProductStore } from './product-store';

/** Waiting writes live in memory only, so the browser asks before it drops them. */
@Directive({ host: { '(window:beforeunload)': 'warn($event)' } })
export class LeaveWarning {
  private readonly store = inject(ProductStore);

  protected warn(event: BeforeUnloadEvent): void {
    if (this.store.pendingCount() > 0) event.preventDefault();
  }
}
