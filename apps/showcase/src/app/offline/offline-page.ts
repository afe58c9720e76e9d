import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  isDevMode,
  resource,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { maxItemNameLength } from '../../../contract/shopping';
import { describeError } from '../describe-error';
import { Inspector } from '../inspector/inspector';
import { Connection } from '../network/connection';
import { installWorker } from './install-worker';
import { ItemRow } from './item-row';
import { ShoppingStore } from './shopping-store';
import { SomeoneElse } from './someone-else';

@Component({
  selector: 'app-offline-page',
  imports: [Inspector, ItemRow, SomeoneElse],
  templateUrl: './offline-page.html',
  styleUrl: './offline-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OfflinePage {
  protected readonly store = inject(ShoppingStore);
  protected readonly isOffline = inject(Connection).isOffline;
  protected readonly maxNameLength = maxItemNameLength;
  protected readonly describeError = describeError;

  /** Idle in a development build, which has no service worker. */
  protected readonly worker = resource({
    params: () => (isDevMode() ? undefined : true),
    loader: installWorker,
  });

  protected readonly summary = computed(() => {
    if (!this.store.outbox().isReady) return 'Looking for stored edits';
    const waiting = this.store.pendingCount();
    const failed = this.store.failures().length;
    const parts = [
      waiting && (waiting === 1 ? '1 edit waits' : `${waiting} edits wait`),
      failed && (failed === 1 ? '1 edit needs you' : `${failed} edits need you`),
    ];
    return parts.filter(Boolean).join(', ') || 'All edits saved';
  });

  /** Failed edits with no row to show them, as when someone else has removed the item. */
  protected readonly failuresWithoutRow = computed(() =>
    this.store.failures().filter(({ id }) => !this.store.ids().includes(id)),
  );

  constructor() {
    const { store } = this;
    void store.load();
    // The browser tells of a network that is back, but only a saved edit tells of a server that is.
    store.events$.pipe(takeUntilDestroyed()).subscribe((event) => {
      const isSaved = event.type === 'settled' && event.outcome.kind === 'succeeded';
      if (isSaved && store.listStatus().hasError) void store.reload();
    });
  }

  protected add(event: Event, field: HTMLInputElement): void {
    event.preventDefault();
    const name = field.value.trim();
    if (name) void this.store.create({ name, quantity: 1, isBought: false });
    field.value = '';
  }
}
