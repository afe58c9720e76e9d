import { signal } from '@angular/core';

/** Makes a mutable collection reactive without copying it: readers `track`, writers `bump`. */
export class Revision {
  readonly #count = signal(0);
  #bumps = 0;
  /** Until somebody has read it, a second bump tells nobody anything. */
  #isRead = false;

  track(): void {
    this.#isRead = true;
    this.#count();
  }

  bump(): void {
    if (!this.#isRead) return;
    this.#isRead = false;
    this.#count.set(++this.#bumps);
  }
}
