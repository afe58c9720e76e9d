import type { Observable } from 'rxjs';
import type { Table } from '../rows/table';
import type { Activity } from './activity';
import { Call } from './call';
import type { Operation } from './operation';
import type { Queue } from './queue';
import type { Doubt } from './seams';

/** The operation that settles a doubt: the store's first read of a whole row. */
export function wholeRead(operations: ReadonlyMap<string, Operation>): Operation | undefined {
  const reads = [...operations.values()].filter(({ kind, patch }) => kind === 'read' && !patch);
  return reads.find(({ partial }) => !partial) ?? reads[0];
}

/** Reads each row that is in doubt, if the store can read one by id. */
export function rereadDoubts(
  inDoubt$: Observable<Doubt>,
  operations: ReadonlyMap<string, Operation>,
  table: Pick<Table, 'tick'>,
  activity: Pick<Activity, 'afterStep'>,
  { accept, feed }: Pick<Queue, 'accept' | 'feed'>,
): void {
  inDoubt$.subscribe(({ row, cause }) => {
    const read = wholeRead(operations);
    if (!read || !row.hasServerId) return;
    const input = { id: row.currentId };
    const dispatch = { order: table.tick(), operation: read.name, input, resolve: () => undefined };
    const limit = cause?.driver?.followUps;
    // A user's read that is under way began too early to settle this, and must not be aborted.
    const call = new Call(read, row, input, dispatch, {
      origin: 'doubt',
      strategy: 'concat',
      limit,
    });
    accept(call);
    // Behind whatever else this doubt starts: the newest read has the say, and this one is whole.
    activity.afterStep(() => activity.afterStep(() => feed(call)));
  });
}
