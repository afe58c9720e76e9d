import type { Observable } from 'rxjs';
import type { TableRow } from '../rows/row';
import { copyOf } from '../rows/row-state';
import type { Table } from '../rows/table';
import type { Activity } from './activity';
import type { Call } from './call';
import type { Settled } from './seams';

/** Turns `isSlow` on for rows that stay busy. Returns the way to start the clock for a call's row. */
export function timeSlowRows(
  table: Table,
  activity: Activity,
  settled$: Observable<Settled>,
  slowAfter: number,
): (call: Call) => void {
  // Weak, and never deleted from: a Map that keeps emptying makes a new table for each update.
  const timers = new WeakMap<TableRow, (() => void) | undefined>();

  const stop = (row: TableRow): void => {
    timers.get(row)?.();
    timers.set(row, undefined);
  };

  const start = ({ row }: Call): void => {
    const { pending, isSlow } = row.state;
    if (!pending || isSlow || activity.isDestroyed || timers.get(row)) return;
    const turnSlow = (): void => {
      const state = copyOf(row.state);
      state.isSlow = !!state.pending;
      timers.set(row, undefined);
      table.commit(row, state);
    };
    timers.set(row, activity.timer(slowAfter, turnSlow));
  };

  table.changed$.subscribe(({ row, before }) => before.pending && !row.state.pending && stop(row));
  settled$.subscribe(({ call }) => start(call));
  activity.destroyed$.subscribe(() =>
    table.rows().forEach((row) => row.state.pending && stop(row)),
  );
  return start;
}
