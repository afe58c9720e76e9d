import type { Activity } from '../calls/activity';
import type { Dispatcher } from '../calls/dispatcher';
import type { Operation } from '../calls/operation';
import { markOf } from '../rows/marks';
import type { TableRow } from '../rows/row';
import { ofOperation, type Work } from '../rows/work';
import { first, type WorkTree } from '../rows/work-tree';
import type { Membership } from './membership';

interface Needs {
  readonly membership: Membership;
  readonly activity: Pick<Activity, 'isDestroyed'>;
  readonly dispatcher: Pick<Dispatcher, 'dispatch'>;
}

/** Runs a read for each row that the list shows, a few at a time. */
export function readAfterLoad(
  { membership, activity, dispatcher }: Needs,
  operation: Operation,
  concurrency: number,
): void {
  const { name } = operation;
  // A row that is still waiting keeps its place, so quick reloads cannot starve the last rows.
  const waiting = new Set<TableRow>();
  let running = 0;

  const fill = (): void => {
    for (const row of waiting) {
      if (running >= concurrency || activity.isDestroyed) return;
      waiting.delete(row);
      if (!membership.isShown(row)) continue;
      running++;
      void dispatcher.dispatch(operation, { id: row.currentId }, { origin: 'feature' }).then(() => {
        running--;
        fill();
      });
    }
  };

  const holdsRead = (tree: WorkTree<Work>): unknown => first(tree, markOf(name), ofOperation(name));

  membership.shown$.subscribe((fetched) => {
    for (const row of waiting) if (!membership.isShown(row)) waiting.delete(row);
    for (const row of fetched) waiting.add(row);
    // A list shown from the cache brings no rows, but some of its own may never have had their turn.
    for (const row of membership.listed) {
      const { succeeded, pending, failures } = row.state;
      if (!succeeded.includes(name) && !holdsRead(pending) && !holdsRead(failures))
        waiting.add(row);
    }
    fill();
  });
}
