import { merge } from 'rxjs';
import type { TableRow } from '../rows/row';
import type { Lists } from './lists';
import { dropAdded } from './live-membership';
import type { ListParts } from './membership';

/** How many created and received rows wait in the store's own list for its first use. */
const MOST_ROWS = 1000;

const bounded = new WeakSet<Lists>();

/**
 * Every new row joins the store's own list until its next answer, which never comes in an app that
 * uses only `injectList`. So while nothing has loaded or read that list, it keeps only the newest.
 */
export function boundUnusedList(
  { table, membership, seams, activity }: ListParts,
  lists: Lists,
): void {
  if (bounded.has(lists)) return;
  bounded.add(lists);
  const [own] = lists.loaders;
  const trim = (): void => {
    if (membership.isRead || own.current) return subscription.unsubscribe();
    const oldest: TableRow[] = [];
    for (const row of membership.added.keys()) {
      if (membership.added.size - oldest.length <= MOST_ROWS) break;
      if (row.state.confirmed) oldest.push(row);
    }
    dropAdded(table, membership, oldest);
  };
  const subscription = merge(seams.received$, seams.settled$).subscribe(() => {
    if (membership.added.size > MOST_ROWS) activity.afterStep(trim);
  });
}
