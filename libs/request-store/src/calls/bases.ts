import type { Observable } from 'rxjs';
import type { TableRow } from '../rows/row';
import { equal, type Fields, keysOf, merged, pick } from '../rows/values';
import type { Call } from './call';
import type { Settled } from './seams';

/** The fields that a successful write has changed on the server, with their new values. */
export function savedBy({ call, before }: Settled): Fields {
  const { confirmed = {} } = call.row.state;
  const names = keysOf(merged(before, confirmed)).filter(
    (key) => !equal(before?.[key], confirmed[key]),
  );
  return pick(merged(Object.fromEntries(names.map((key) => [key, undefined])), confirmed), (key) =>
    names.includes(key),
  );
}

/**
 * Gives the value that a write builds on: what the user saw when editing, with what their own
 * earlier writes have saved since. Anything else in the row is somebody else's work.
 */
export function followBases(
  settled$: Observable<Settled>,
  now: () => number,
): (call: Call) => Fields | undefined {
  const saved = new WeakMap<TableRow, Map<string, [at: number, value: unknown]>>();
  settled$.subscribe((settled) => {
    const { row, operation } = settled.call;
    if (!row.state.pending && !row.state.failures)
      return void (row.state.confirmed && saved.has(row) && saved.delete(row));
    if (!settled.answer || operation.kind === 'read') return;
    const fields = saved.get(row) ?? new Map();
    const at = now();
    for (const [key, value] of Object.entries(savedBy(settled))) fields.set(key, [at, value]);
    saved.set(row, fields);
  });
  return ({ row, base }) => {
    const newer = [...(saved.get(row) ?? [])].filter(([, [at]]) => at > base.at);
    return newer.length
      ? merged(base.entity, Object.fromEntries(newer.map(([key, [, value]]) => [key, value])))
      : base.entity;
  };
}
