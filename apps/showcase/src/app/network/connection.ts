import { computed, Injectable, signal } from '@angular/core';
import { injectOffline } from 'request-store';

/** Offline for real, or because the network panel says so. */
@Injectable({ providedIn: 'root' })
export class Connection {
  private readonly isDisconnected = injectOffline();

  readonly isSwitchedOff = signal(false);
  readonly isOffline = computed(() => this.isSwitchedOff() || this.isDisconnected());
}
