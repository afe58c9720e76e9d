import {
  DestroyRef,
  DOCUMENT,
  inject,
  NgZone,
  PLATFORM_ID,
  type Signal,
  signal,
} from '@angular/core';

/** What `isPlatformServer` tests, without a dependency on `@angular/common`. */
export function injectIsServer(): boolean {
  return inject(PLATFORM_ID) === 'server';
}

/** A fact about the page, read again on each of the window's `events`. False on the server. */
export function pageSignal(
  events: readonly string[],
  read: (window: Window) => boolean,
): Signal<boolean> {
  const window = injectIsServer() ? null : inject(DOCUMENT).defaultView;
  const value = signal(!!window && read(window));
  if (window) {
    const update = (): void => value.set(read(window));
    for (const type of events) {
      // Capturing also hears the document's events.
      inject(NgZone).runOutsideAngular(() => window.addEventListener(type, update, true));
      inject(DestroyRef).onDestroy(() => window.removeEventListener(type, update, true));
    }
  }
  return value.asReadonly();
}
