import type { Observable } from 'rxjs';
import type { Table } from '../rows/table';
import { Call } from './call';
import type { Operation } from './operation';
import type { Queue } from './queue';
import type { Doubt } from './seams';

/** The operation that settles a doubt: the store's first read of a whole row. */
export function wholeRead(operations: ReadonlyMap<string, Operation>): Operation | undefined {
  return [...operations.values()].find(({ kind, patch }) => kind === 'read' && !patch);
}

/** Reads each row that is in doubt, if the store can read one by id. */
export function rereadDoubts(
  inDoubt$: Observable<Doubt>,
  operations: ReadonlyMap<string, Operation>,
  table: Pick<Table, 'tick'>,
  submit: Queue['submit'],
): void {
  inDoubt$.subscribe(({ row, cause }) => {
    const read = wholeRead(operations);
    if (!read || !row.hasServerId) return;
    const input = { id: row.currentId };
    const dispatch = { order: table.tick(), operation: read.name, input, resolve: () => undefined };
    const limit = cause?.driver?.followUps;
    // A user's read that is under way began too early to settle this, and must not be aborted.
    submit(new Call(read, row, input, dispatch, { origin: 'doubt', strategy: 'concat', limit }));
  });
}
