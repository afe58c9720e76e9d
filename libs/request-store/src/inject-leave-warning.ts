import { assertInInjectionContext, DestroyRef, DOCUMENT, inject } from '@angular/core';
import { injectIsServer } from './page-signal';

/**
 * Makes the browser ask before it closes or reloads the page, while `when` is true.
 * The warning ends with the component or store that called this.
 *
 * @example
 * injectLeaveWarning(() => store.pendingCount() > 0 || store.failures().length > 0);
 */
export function injectLeaveWarning(when: () => boolean): void {
  assertInInjectionContext(injectLeaveWarning);
  const window = injectIsServer() ? null : inject(DOCUMENT).defaultView;
  if (!window) return;
  // Asked at the event: a click may dispatch a write and follow a link before any effect runs.
  const warn = (event: Event): void => void (when() && event.preventDefault());
  window.addEventListener('beforeunload', warn);
  inject(DestroyRef).onDestroy(() => window.removeEventListener('beforeunload', warn));
}
