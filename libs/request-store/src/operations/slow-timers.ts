import type { TableRow } from '../rows/row';
import { copyOf } from '../rows/row-state';
import type { Pipeline } from './pipeline';

/** Call whenever a row may have become busy or idle. It turns `isSlow` on if the row stays busy. */
export function syncSlowTimer({ table, activity, slowAfter }: Pipeline, row: TableRow): void {
  const { pending, isSlow } = row.state;
  if (!pending.length || activity.isDestroyed) {
    row.stopSlowTimer?.();
    row.stopSlowTimer = undefined;
  } else if (!isSlow) {
    row.stopSlowTimer ??= activity.timer(slowAfter, () => {
      row.stopSlowTimer = undefined;
      const state = copyOf(row.state);
      state.isSlow = state.pending.length > 0;
      table.commit(row, state);
    });
  }
}
