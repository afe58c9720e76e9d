import { assertInInjectionContext, inject, InjectionToken, type Signal } from '@angular/core';
import { pageSignal } from './page-signal';

const OFFLINE = new InjectionToken('offline', {
  providedIn: 'root',
  factory: () => pageSignal(['online', 'offline'], ({ navigator }) => navigator.onLine === false),
});

/**
 * Whether the browser says that it has no network. One signal for the app; false on the server.
 *
 * @example
 * readonly isOffline = injectOffline();
 */
export function injectOffline(): Signal<boolean> {
  assertInInjectionContext(injectOffline);
  return inject(OFFLINE);
}
