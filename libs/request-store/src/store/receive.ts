import type { Membership } from '../list/membership';
import type { EntityId } from '../rows/row-state';
import type { Fields } from '../rows/values';
import type { CoreParts } from '../calls/create-core';

/** Takes in entities that the server sent some other way, and puts their rows on screen. */
export function receive(
  { table, payload, activity }: Pick<CoreParts, 'table' | 'payload' | 'activity'>,
  membership: Membership,
  values: unknown,
): void {
  const entities = payload.entities(values);
  const since = table.watch();
  // A write that was answered with nothing leaves the old version number on a newer value.
  // And a version from before a write of unknown fate cannot settle that doubt.
  const isOld = (entity: Fields): boolean => {
    const state = table.find(table.idOf(entity) as EntityId)?.state;
    const newer = table.compare(entity, state?.confirmed);
    return state?.staleAt ? newer <= 0 : !!state?.assumed && newer === 0;
  };
  const add = (parsed: Fields[]): void =>
    activity.step(() => {
      const fresh = parsed.filter((entity) => !isOld(entity));
      for (const row of table.ingest(fresh, since).rows) membership.add(row, since, 'received');
    });
  // An asynchronous schema's refusal has no caller left, and is reported as an unhandled rejection.
  if (entities instanceof Promise)
    return void entities.then(add).finally(() => table.unwatch(since));
  add(entities);
  table.unwatch(since);
}
