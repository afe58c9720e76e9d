import type { Model } from './model';
import { type ModelRow, without } from './model-row';
import type { Network } from './network';
import type { Server } from './server';
import { type Store, toRequest } from './subject';
import { demand, demandEqual } from '../violation';

export const idOf = (row: ModelRow): string | number => row.id ?? (row.temporaryId as string);

/** Compares the screen and the failures with the model's prediction. */
export function checkScreen(store: Store, model: Model): void {
  for (const row of model.list.undecided)
    if (model.viewOf(row) && model.list.isInSight(row))
      model.list.decide(
        row,
        store
          .ids()
          .map(String)
          .includes(String(idOf(row))),
      );
  for (const row of model.rows) noteReleased(store, model, row);
  const expected = model.list.rows.filter((row) => model.viewOf(row));
  const rows = store.rows();
  demandEqual(store.ids().map(String), expected.map(idOf).map(String), 5, 'the list of ids');
  const entities = store.entities();
  expected.forEach((row, index) => {
    const id = idOf(row);
    const { key, entity, status } = rows[index];
    const view = row.isDraft ? { ...model.viewOf(row), id } : model.viewOf(row);
    demandEqual(entity(), view, row.pending.length || row.failed.length ? 3 : 5, `row ${id}`);
    demand(
      entities[index] === entity() && store.entity(String(id)) === entity(),
      7,
      `row ${id} has two values`,
    );
    demandEqual(key, (row.key ??= key), 7, `the key of row ${id}`);
    const { isLoading, isStale, isDraft, hasError } = status();
    const isBusy = row.pending.length > 0 || (isLoading && store.status(id, 'refresh').isLoading);
    const hasFailed = row.failed.length > 0 || (hasError && store.status(id, 'refresh').hasError);
    demandEqual(isLoading, isBusy, 6, `isLoading of row ${id}`);
    demandEqual(hasError, hasFailed, 4, `hasError of row ${id}`);
    demandEqual(isDraft, row.isDraft, 7, `isDraft of row ${id}`);
    demandEqual(isStale, row.doubtAt > 0, 8, `isStale of row ${id}`);
  });

  const failures = store.failures();
  let count = 0;
  for (const row of model.rows) {
    if (!row.failed.length) continue;
    count += row.failed.length;
    demandEqual(
      failures
        .filter(({ id }) => String(id) === String(idOf(row)))
        .map(({ operation, input, mayDuplicate }) => [
          operation,
          toRequest(operation, input).fields,
          !!mayDuplicate,
        ]),
      row.failed.map(({ operation, fields, mayDuplicate }) => [operation, fields, !!mayDuplicate]),
      4,
      `the failures of row ${idOf(row)}`,
    );
  }
  demandEqual(failures.length, count, 4, 'the number of failures');
}

/** The store may let go of a row that no list holds and that has no work, but need not. */
function noteReleased(store: Store, model: Model, row: ModelRow): void {
  if (row.id === undefined || row.pending.length || row.failed.length || model.list.holds(row))
    return;
  if (store.entity(row.id)) return;
  row.known = row.unseen = row.key = row.temporaryId = undefined;
  if (!store.status(row.id).isStale) row.doubtAt = 0;
}

/** Compares the screen with the server itself, without the model. Returns the number of rows compared. */
export function checkAgainstServer(store: Store, server: Server, { excused }: Network): number {
  const trusted = store
    .rows()
    .filter(({ id, status }) => !excused.has(Number(id())) && !status().isStale);
  for (const { id, entity } of trusted) {
    const truth = server.read(Number(id())).entity;
    // An empty answer does not tell the new version.
    demandEqual(
      without(entity(), ['version']),
      truth && without(truth, ['version']),
      5,
      `at rest, row ${id()}`,
    );
  }
  return trusted.length;
}
