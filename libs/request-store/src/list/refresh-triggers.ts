import { DestroyRef, DOCUMENT, inject, NgZone } from '@angular/core';

/** Calls `refresh` when the user comes back to the page or the network does, until destroyed. */
export function onTriggers(
  triggers: readonly ('focus' | 'reconnect')[],
  refresh: () => void,
): void {
  const document = inject(DOCUMENT);
  const destroyRef = inject(DestroyRef);
  const zone = inject(NgZone);
  const listener = ({ type }: Event): void => {
    if (type === 'online' || document.visibilityState !== 'hidden') refresh();
  };
  const listen = (target: EventTarget | null, type: string): void => {
    zone.runOutsideAngular(() => target?.addEventListener(type, listener));
    destroyRef.onDestroy(() => target?.removeEventListener(type, listener));
  };
  if (triggers.includes('focus')) {
    listen(document, 'visibilitychange');
    listen(document.defaultView, 'focus');
  }
  if (triggers.includes('reconnect')) listen(document.defaultView, 'online');
}
