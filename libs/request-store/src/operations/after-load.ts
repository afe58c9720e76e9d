import type { TableRow } from '../rows/row';
import type { Dispatcher } from './dispatcher';
import type { Operation } from './operation';

/** Runs a read for each row that the list shows, a few at a time. */
export function readAfterLoad(
  dispatcher: Dispatcher,
  operation: Operation,
  concurrency: number,
): void {
  const {
    table: { membership },
    activity,
    listShown$,
  } = dispatcher.pipeline;
  // A row that is still waiting keeps its place, so quick reloads cannot starve the last rows.
  const waiting = new Set<TableRow>();
  let running = 0;

  const fill = (): void => {
    for (const row of waiting) {
      if (running >= concurrency || activity.isDestroyed) return;
      waiting.delete(row);
      if (!membership.isShown(row)) continue;
      running++;
      void dispatcher.dispatch(operation, { id: row.currentId }, 'list').then(() => {
        running--;
        fill();
      });
    }
  };

  listShown$.subscribe((fetched) => {
    for (const row of waiting) if (!membership.isShown(row)) waiting.delete(row);
    for (const row of fetched) waiting.add(row);
    // A list shown from the cache brings no rows, but some of its own may never have had their turn.
    for (const row of membership.shown?.rows ?? []) {
      const { succeeded, pending, failures } = row.state;
      const isKnown =
        succeeded.includes(operation.name) ||
        [...pending, ...failures].some((work) => work.operation === operation.name);
      if (!isKnown) waiting.add(row);
    }
    fill();
  });
}
