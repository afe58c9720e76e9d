import type { Answer } from '../answers/read-answer';
import { WRITE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import { workOf } from '../rows/transitions';
import { equal, type Fields, keysOf, merged } from '../rows/values';
import type { Pending } from '../rows/work';
import { last } from '../rows/work-tree';
import type { Call } from './call';
import { callOf } from './call-work';
import { changesOf } from './drafts';
import type { Seams, Settled } from './seams';

/** What a write changed, where its answer came from another tab and may hold other news too. */
export const savedElsewhere = new WeakMap<Answer, Fields>();

function differences(a: Fields | undefined, b: Fields | undefined): string[] {
  return keysOf(merged(a, b)).filter((key) => !equal(a?.[key], b?.[key]));
}

function hasOwnBase({ retryOf, dispatches }: Call): boolean {
  return !!(retryOf || dispatches[0]?.isRestored);
}

/** The fields that a successful write has set or changed on the server, with their new values. */
export function savedBy({ call, before, answer }: Settled): Fields {
  const told = answer && savedElsewhere.get(answer);
  if (told) return told;
  const { confirmed } = call.row.state;
  // The row may already hold somebody's later edit.
  const values = merged(confirmed, answer?.entity ?? (call.operation.deep ? {} : changesOf(call)));
  // Or it may have gone back to an older value since the write was sent.
  const changed = differences(before, confirmed).filter(
    (key) => !equal(call.sentOn?.[key], values[key]),
  );
  const names = [...changed, ...keysOf(changesOf(call))];
  return Object.fromEntries(names.map((key) => [key, values[key]]));
}

/**
 * Gives the value that a write builds on: what the user saw when editing, with what their own
 * earlier writes have saved since. Anything else in the row is somebody else's work.
 */
export function followBases(
  { accepted$, settled$ }: Pick<Seams, 'accepted$' | 'settled$'>,
  now: () => number,
): (call: Call) => Fields | undefined {
  const saved = new WeakMap<TableRow, Map<string, [at: number, value: unknown]>>();

  const baseOf = ({ row, base }: Call): Fields | undefined => {
    const newer = [...(saved.get(row) ?? [])].filter(([, [at]]) => at > base.at);
    return newer.length
      ? merged(base.entity, Object.fromEntries(newer.map(([key, [, value]]) => [key, value])))
      : base.entity;
  };

  // A server value that lies under an earlier edit has not been on screen.
  accepted$.subscribe((call) => {
    const { row, order, base } = call;
    const { pending } = row.state;
    if (pending?.size === 1 || !base.entity || hasOwnBase(call)) return;
    const ahead = (test: (work: Pending) => boolean): Pending | undefined =>
      last(pending, WRITE, test, workOf(row.state, order).place);
    const previous = ahead(() => true);
    if (!previous) return;
    const seen = baseOf(callOf(previous));
    // The write before has had its own base mended, unless it came with one.
    const names = hasOwnBase(callOf(previous))
      ? keysOf(base.entity)
      : seen && seen !== base.entity
        ? differences(seen, base.entity)
        : [];
    const hidden = names.flatMap((key) => {
      const cover = ahead(({ changes, isShown }) => isShown && !!changes && key in changes);
      const under = cover && baseOf(callOf(cover));
      return under ? [[key, under[key]]] : [];
    });
    if (hidden.length)
      call.revise(call.input, { ...base, entity: merged(base.entity, Object.fromEntries(hidden)) });
  });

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
  return baseOf;
}
