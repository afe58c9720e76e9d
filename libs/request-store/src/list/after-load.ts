import type { Activity } from '../calls/activity';
import type { Dispatcher } from '../calls/dispatcher';
import type { Operation } from '../calls/operation';
import { markOf } from '../rows/marks';
import type { TableRow } from '../rows/row';
import { ofOperation, type Work } from '../rows/work';
import { first, type WorkTree } from '../rows/work-tree';
import type { ListParts } from './membership';

interface Needs extends Pick<ListParts, 'memberships' | 'shown$'> {
  readonly activity: Pick<Activity, 'isDestroyed' | 'sync'>;
  readonly dispatcher: Pick<Dispatcher, 'dispatch'>;
}

/** Runs a read for each row that a list shows, a few at a time. */
export function readAfterLoad(
  { memberships, shown$, activity, dispatcher }: Needs,
  operation: Operation,
  concurrency: number,
): void {
  const { name } = operation;
  // A row that is still waiting keeps its place, so quick reloads cannot starve the last rows.
  const waiting = new Set<TableRow>();
  const told = new WeakSet<Iterable<TableRow>>();
  let running = 0;

  const isShown = (row: TableRow): boolean => [...memberships].some((list) => list.isShown(row));

  const fill = (): void => {
    // If the owner has changed, this takes the waiting rows off screen.
    activity.sync();
    for (const row of waiting) {
      if (running >= concurrency || activity.isDestroyed) return;
      waiting.delete(row);
      if (!isShown(row)) continue;
      running++;
      void dispatcher.dispatch(operation, { id: row.currentId }, { origin: 'feature' }).then(() => {
        running--;
        fill();
      });
    }
  };

  const holdsRead = (tree: WorkTree<Work>): unknown => first(tree, markOf(name), ofOperation(name));

  shown$.subscribe(([membership, fetched]) => {
    for (const row of waiting) if (!isShown(row)) waiting.delete(row);
    // Lists that share an answer tell of it one after another.
    if (!told.has(fetched)) for (const row of fetched) waiting.add(row);
    told.add(fetched);
    // A list shown from the cache brings no rows, but some of its own may never have had their turn.
    for (const row of membership.listed) {
      const { succeeded, pending, failures } = row.state;
      if (!succeeded.includes(name) && !holdsRead(pending) && !holdsRead(failures))
        waiting.add(row);
    }
    fill();
  });
}
