import type { EntityId, RowState } from '../rows/row-state';
import type { Fields } from '../rows/values';
import type { CoreParts } from '../calls/create-core';

/** Takes in entities that the server sent some other way. */
export function receive(
  {
    table,
    payload,
    coverage,
    activity,
    seams,
  }: Pick<CoreParts, 'table' | 'payload' | 'coverage' | 'activity' | 'seams'>,
  values: unknown,
  partial: boolean | undefined,
): void {
  const stateOf = (entity: Fields): RowState | undefined =>
    table.find(table.idOf(entity) as EntityId)?.state;
  const source = { kind: 'message', name: 'receive()', partial } as const;
  const entities = payload.entities(
    values,
    partial === false ? undefined : (value) => stateOf(value)?.confirmed,
  );
  activity.sync();
  const since = table.watch();
  // A write that was answered with nothing leaves the old version number on a newer value.
  // And a version from before a write of unknown fate cannot settle that doubt.
  const isOld = (entity: Fields): boolean => {
    const state = stateOf(entity);
    const newer = table.compare(entity, state?.confirmed);
    return state?.staleAt ? newer <= 0 : !!state?.assumed && newer === 0;
  };
  const add = (parsed: Fields[]): void =>
    activity.step(() => {
      if (since < table.clearedAt) return;
      const fresh = parsed.filter((entity) => !isOld(entity));
      const { rows } = table.ingest(fresh, since, (state, entity) =>
        coverage.cover(source, state, entity),
      );
      seams.received$.next({ rows, since });
    });
  // An asynchronous schema's refusal has no caller left, and is reported as an unhandled rejection.
  if (entities instanceof Promise)
    return void entities.then(add).finally(() => table.unwatch(since));
  add(entities);
  table.unwatch(since);
}
