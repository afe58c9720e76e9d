import { signal } from '@angular/core';

/** Makes a mutable collection reactive without copying it: readers `track`, writers `bump`. */
export class Revision {
  private count = 0;
  readonly track = signal(0);

  bump(): void {
    this.track.set(++this.count);
  }
}
