import type { Table } from '../rows/table';
import type { Activity } from './activity';
import { Call, type Driver } from './call';
import type { Operation } from './operation';
import type { Queue } from './queue';
import type { Seams } from './seams';

/** The operation that settles a doubt: the store's first read of a whole row. */
export function wholeRead(operations: ReadonlyMap<string, Operation>): Operation | undefined {
  const reads = [...operations.values()].filter(({ kind, patch }) => kind === 'read' && !patch);
  return reads.find(({ partial }) => !partial) ?? reads[0];
}

/** So many rows are read by id. For more, reading the lists again is cheaper. */
const FEW = 6;

/** Reads each row that is in doubt, if the store can read one by id. */
export function rereadDoubts(
  seams: Pick<Seams, 'inDoubt$' | 'readMany'>,
  operations: ReadonlyMap<string, Operation>,
  table: Pick<Table, 'tick'>,
  activity: Pick<Activity, 'afterStep' | 'timer'>,
  { accept, feed }: Pick<Queue, 'accept' | 'feed'>,
): void {
  /** The reads that wait for their bulk to end. Without one, for the rest of a burst. */
  const batches = new Map<Driver | undefined, Call[]>();
  let open = 0;

  // Behind whatever else this doubt starts: the newest read has the say, and this one is whole.
  const last = (task: () => void): void => activity.afterStep(() => activity.afterStep(task));

  const batchOf = (driver: Driver | undefined): Call[] => {
    const calls: Call[] = [];
    const release = (): void =>
      last(() => {
        batches.delete(driver);
        if (calls.length > FEW && seams.readMany) seams.readMany(calls);
        else calls.forEach(feed);
      });
    // Any sooner, the reads would use up a rate limit that the rest of the bulk needs.
    if (driver) driver.atEnd(release);
    else activity.timer(0, release);
    batches.set(driver, calls);
    return calls;
  };

  seams.inDoubt$.subscribe(({ row, cause }) => {
    const read = wholeRead(operations);
    if (!read || !row.hasServerId) return;
    const input = { id: row.currentId };
    const dispatch = { order: table.tick(), operation: read.name, input, resolve: () => open-- };
    const driver = cause?.driver;
    // A user's read that is under way began too early to settle this, and must not be aborted.
    const call = new Call(read, row, input, dispatch, {
      origin: 'doubt',
      strategy: 'concat',
      limit: driver?.followUps,
    });
    accept(call);
    if (++open > FEW || driver) (batches.get(driver) ?? batchOf(driver)).push(call);
    else last(() => feed(call));
  });
}
