import { merge, type Subscription } from 'rxjs';
import { WRITE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import type { Lag } from '../rows/row-state';
import type { Table } from '../rows/table';
import { keysOf, merged, pick } from '../rows/values';
import { has } from '../rows/work-tree';
import type { Activity } from './activity';
import { changesOf } from './drafts';
import type { Seams } from './seams';

/** Milliseconds between the reads that look for an accepted write. They add up to 30 seconds. */
const CHECKS = [500, 500, 1000, 2000, 4000, 8000, 14_000];

/**
 * Keeps reads from undoing a write that they may not show yet: for `readLag` after any write, and
 * after a 202 until one does. `rows/server-values.ts` judges the reads; this keeps the time.
 */
export function guardAgainstLag(
  table: Table,
  activity: Activity,
  { settled$, inDoubt$ }: Pick<Seams, 'settled$' | 'inDoubt$'>,
  readLag: number | undefined,
): void {
  const timers = new Map<TableRow, () => void>();
  let watching: Subscription | undefined;

  const stop = (row: TableRow): void => {
    timers.get(row)?.();
    timers.delete(row);
  };

  const wait = (row: TableRow, [time, ...rest]: readonly number[]): void => {
    const next = (): void => {
      const { lag, pending } = row.state;
      if (!lag) return;
      if (!rest.length) {
        stop(row);
        table.commit(row, { ...row.state, lag: lag && { ...lag, until: table.tick() } });
        return table.sweep(row);
      }
      wait(row, rest);
      // No read could show that a row is gone from a list, so a delete is checked once, at the end.
      if (lag?.fields && !has(pending, WRITE)) inDoubt$.next({ row, cause: undefined });
    };
    stop(row);
    timers.set(row, activity.timer(time, next));
  };

  const open = (row: TableRow, lag: Omit<Lag, 'until'>): void => {
    table.commit(row, { ...row.state, lag: { ...lag, until: Infinity } });
    wait(row, lag.isAccepted ? CHECKS : [readLag ?? 0]);
    watching ??= table.changed$.subscribe(({ row, before: { lag } }) => {
      if (!lag || row.state.lag) return;
      // A read has shown an accepted write. Another replica may still lag.
      stop(row);
      if (!row.state.confirmed || !(readLag || row.hasServerId)) return;
      activity.afterStep(() => {
        if (row.state.lag) return;
        const shown = { ...lag, isAccepted: false, until: table.tick() };
        // So may a read that is under way, even one that began after this one.
        if (!readLag) return table.commit(row, { ...row.state, lag: shown });
        open(row, shown);
        // With no id, nothing keeps the next list from dropping it, so one more is read at the end.
        if (!row.hasServerId) table.commit(row, { ...row.state, staleAt: table.tick() });
      });
    });
  };

  table.keepers.add((row) => timers.has(row));
  table.merged$.subscribe(([second, row]) => {
    const { lag } = second.state;
    if (lag && timers.has(second)) activity.afterStep(() => open(row, lag));
  });
  merge(activity.destroyed$, table.cleared$).subscribe(() => timers.forEach((_, row) => stop(row)));
  settled$.subscribe(({ call, outcome, isInDoubt, answer, before }) => {
    const { row, operation } = call;
    if (operation.kind === 'read' || activity.isDestroyed) return;
    const isSaved = outcome.kind === 'succeeded';
    const isOpen = timers.has(row);
    if (!(readLag ? isSaved || isInDoubt : answer?.isAccepted || (isOpen && isSaved))) return;
    const { confirmed, assumed, lag } = row.state;
    // Only a success outranks the reads that began during an earlier wait.
    const earlier = isOpen || (!isSaved && (lag?.fields || !confirmed)) ? lag : undefined;
    const { kind } = operation;
    const own = kind === 'create' ? {} : changesOf(call);
    // Nobody knows what an action without `optimistic` has set, so all of its answer counts.
    const names = keysOf(
      merged(earlier?.fields, isSaved ? (own ?? answer?.entity) : {}, answer?.fields),
    );
    const values = merged(
      Object.fromEntries(names.map((name) => [name, undefined])),
      confirmed ?? assumed,
    );
    const isGone = isSaved ? kind === 'delete' : earlier && !earlier.fields;
    const fields = isGone ? undefined : pick(values, (name) => names.includes(name));
    const isAccepted = !!(answer?.isAccepted || (isOpen && lag?.isAccepted));
    open(row, { fields, isAccepted, before: isOpen ? lag?.before : isSaved ? before : confirmed });
  });
}
