import type { Call } from '../calls/call';
import { keysOf } from '../rows/values';
import type { ListParts } from './membership';

/**
 * Ends the reads of many rows in doubt, once the lists have been read in their place. A row is still
 * read by id if it is stale, and somebody may be looking at it or no list could ever speak for it.
 */
export function settleByList(
  { table, coverage, queue, memberships }: ListParts,
  reads: readonly Call[],
): void {
  const isNeeded = ({ row }: Call): unknown => {
    const { staleAt, confirmed, details } = row.state;
    return (
      staleAt &&
      (table.pinned.has(row) ||
        [...memberships].some((list) => list.isShown(row)) ||
        keysOf(confirmed).some((key) => !coverage.isSummarized(key) && !details.includes(key)))
    );
  };
  queue.cancel(reads.filter((read) => !read.isDone && !isNeeded(read)));
  reads.forEach(queue.feed);
}
