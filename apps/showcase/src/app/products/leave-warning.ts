import { DOCUMENT, inject, type Signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { fromEvent } from 'rxjs';

/** Waiting writes live in memory only, so the browser asks before it drops them. */
export function warnOnLeave(pendingCount: Signal<number>): void {
  fromEvent(inject(DOCUMENT).defaultView ?? [], 'beforeunload')
    .pipe(takeUntilDestroyed())
    .subscribe((event) => {
      if (pendingCount() > 0) event.preventDefault();
    });
}
