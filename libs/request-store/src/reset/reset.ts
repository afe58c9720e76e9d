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

interface Owner {
  readonly read: () => unknown;
  known: unknown;
}

/** For each store, what its features have given as its owner. */
let ownersOf: WeakMap<Needs, Owner[]> | undefined;

/** Resets a store when an owner changes, once however many do. Call it in an injection context. */
export function followOwner(parts: Needs, read: () => unknown): void {
  const { activity } = parts;
  const owners: Owner[] = (ownersOf ??= new WeakMap()).get(parts) ?? [];
  ownersOf.set(parts, owners);
  if (owners.push({ read, known: untracked(read) }) > 1) return;
  // An effect alone would come too late for whatever happens in the same tick.
  activity.beforeUse(() => {
    let hasChanged = false;
    for (const owner of owners) {
      const now = owner.read();
      hasChanged ||= !equal(now, owner.known);
      owner.known = now;
    }
    if (hasChanged) untracked(() => reset(parts));
  });
  // It outlives the store, like the writes that it may have to stop.
  const watcher = effect(() => activity.sync(), { injector: inject(ROOT_INJECTOR) });
  activity.finished$.subscribe(() => watcher.destroy());
}

let halves: WeakMap<Needs, Set<string>> | undefined;

/** Refuses a store whose stored writes would outlast a change of its user. Call it under `ngDevMode`. */
export function checkOwners(parts: Needs, has: 'an owner' | 'a shared outbox'): void {
  const known = (halves ??= new WeakMap()).get(parts) ?? new Set();
  halves.set(parts, known.add(has));
  if (known.size < 2) return;
  throw new Error(
    `withRequestReset follows an owner, and withOutbox has none, so one user's stored writes would be sent for the next. Give withOutbox an "owner" too. (request-store)`,
  );
}
