import { WRITE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import type { Table } from '../rows/table';
import { isWrite } from '../rows/work';
import { has } from '../rows/work-tree';
import type { Activity } from './activity';
import type { Call } from './call';
import type { Seams } from './seams';

/** Tells `inDoubt$` of each stale row once its writes have settled, whatever made it stale. */
export function announceDoubts(
  table: Table,
  activity: Activity,
  { settled$, inDoubt$ }: Pick<Seams, 'settled$' | 'inDoubt$'>,
): void {
  const due = new Map<TableRow, Call | undefined>();

  const announce = (): void =>
    due.forEach((cause, row) => {
      const { staleAt, pending, lag } = row.state;
      // While reads may lag, none could settle it.
      const mustWait = has(pending, WRITE) || lag?.until === Infinity;
      due.delete(row);
      if (staleAt && !mustWait && !activity.isDestroyed) inDoubt$.next({ row, cause });
      table.sweep(row);
    });

  const note = (row: TableRow, cause?: Call): void => {
    // A lost create stays the cause, though the calls that waited for it may settle after it.
    if (due.get(row)?.operation.kind !== 'create') due.set(row, cause ?? due.get(row));
    activity.afterStep(announce);
  };

  table.keepers.add((row) => due.has(row));
  table.changed$.subscribe(({ row, before }) => {
    const { staleAt, lag } = row.state;
    if (staleAt > before.staleAt || (staleAt && lag !== before.lag)) note(row);
  });
  settled$.subscribe(
    ({ call }) => call.row.state.staleAt && isWrite(call.operation) && note(call.row, call),
  );
}
