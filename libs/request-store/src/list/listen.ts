import { untracked } from '@angular/core';
import type { Observable } from 'rxjs';

type Listener<T> = (value: T) => void;

const audiences = new WeakMap<Observable<unknown>, Set<Listener<never>>>();

/**
 * Calls back, untracked, for each value of one of a store's seams, and returns the way to stop.
 * All listeners share one subscription, since one for each open list would weigh on every update.
 */
export function listen<T>(seam$: Observable<T>, listener: Listener<T>): () => void {
  const listeners = (audiences.get(seam$) ?? new Set()) as Set<Listener<T>>;
  if (!audiences.has(seam$)) {
    audiences.set(seam$, listeners);
    seam$.subscribe((value) =>
      untracked(() => {
        for (const hear of listeners) hear(value);
      }),
    );
  }
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
