import type { TableRow } from '../rows/row';
import type { Table } from '../rows/table';
import type { Activity } from './activity';

/** Turns `isSlow` on for rows that stay busy. */
export class SlowTimers {
  private readonly timers = new Map<TableRow, () => void>();

  constructor(
    private readonly table: Table,
    private readonly activity: Activity,
    private readonly slowAfter: number,
  ) {
    activity.destroyed$.subscribe(() => this.timers.forEach((stop) => stop()));
  }

  /** Call whenever a row may have become busy or idle. */
  sync(row: TableRow): void {
    const { pending, isSlow } = row.state;
    if (!pending.length) {
      this.timers.get(row)?.();
      this.timers.delete(row);
    } else if (!isSlow && !this.timers.has(row) && !this.activity.isDestroyed) {
      const turnSlow = (): void => {
        this.timers.delete(row);
        this.table.commit(row, { ...row.state, isSlow: row.state.pending.length > 0 });
      };
      this.timers.set(row, this.activity.timer(this.slowAfter, turnSlow));
    }
  }
}
