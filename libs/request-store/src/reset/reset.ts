import { effect, inject, untracked } from '@angular/core';
import { callsOn } from '../calls/call-work';
import type { CoreParts } from '../calls/create-core';
import { ROOT_INJECTOR } from '../calls/traffic';
import { ANY } from '../rows/marks';
import { equal } from '../rows/values';

type Needs = Pick<CoreParts, 'table' | 'activity' | 'queue'>;

/** Ends all work as cancelled, and empties the table. Features forget theirs on `table.cleared$`. */
export function reset({ table, activity, queue }: Needs): void {
  activity.step(() => {
    queue.cancel(table.rows().flatMap((row) => callsOn(row, ANY)));
    table.clear();
  });
}

/** Resets a store when its owner changes. Call it in an injection context. */
export function followOwner(parts: Needs, owner: () => unknown): void {
  const { activity } = parts;
  let known = untracked(owner);
  // An effect alone would come too late for whatever happens in the same tick.
  activity.beforeUse(() => {
    const now = owner();
    if (equal(now, known)) return;
    known = now;
    untracked(() => reset(parts));
  });
  // It outlives the store, like the writes that it may have to stop.
  const watcher = effect(() => activity.sync(), { injector: inject(ROOT_INJECTOR) });
  activity.finished$.subscribe(() => watcher.destroy());
}
