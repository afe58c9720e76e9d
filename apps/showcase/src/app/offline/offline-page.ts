import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  isDevMode,
  resource,
} from '@angular/core';
import { maxItemNameLength } from '../../../contract/shopping';
import { describeError } from '../describe-error';
import { Inspector } from '../inspector/inspector';
import { Connection } from '../network/connection';
import { isUnanswered } from '../network/is-unanswered';
import { installWorker } from './install-worker';
import { ItemRow } from './item-row';
import { ShoppingStore } from './shopping-store';
import { SomeoneElse } from './someone-else';
import { watchServer } from './watch-server';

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
  protected readonly isUnreachable = watchServer();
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

  /** Offline, the badge says all that there is to say. */
  protected readonly problem = computed(() => {
    if (this.isOffline()) return undefined;
    if (this.isUnreachable()) return 'The server cannot be reached. Edits wait until it is back.';
    const { hasError, error } = this.store.listStatus();
    // A saved edit has shown that the server is back, and the list is about to load again.
    return hasError && !isUnanswered(error) ? describeError(error) : undefined;
  });

  /** Failed edits with no row to show them, as when someone else has removed the item. */
  protected readonly failuresWithoutRow = computed(() =>
    this.store.failures().filter(({ id }) => !this.store.ids().includes(id)),
  );

  constructor() {
    void this.store.load();
  }

  protected add(event: Event, field: HTMLInputElement): void {
    event.preventDefault();
    const name = field.value.trim();
    if (name) void this.store.create({ name, quantity: 1, isBought: false });
    field.value = '';
  }
}
