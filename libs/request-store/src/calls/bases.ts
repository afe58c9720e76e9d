import { WRITE } from '../rows/marks';
import { applyPatch, differences, pathsOf, unwritten, withPath } from '../rows/patches';
import type { TableRow } from '../rows/row';
import { movedOn, type Save, type Saves, withSave } from '../rows/saves';
import { workOf } from '../rows/transitions';
import { equal, type Fields, keysOf, merged, pick } from '../rows/values';
import type { Pending } from '../rows/work';
import { last } from '../rows/work-tree';
import type { Call } from './call';
import { callOf } from './call-work';
import { changesOf } from './drafts';
import type { Seams, Settled } from './seams';

/** For each row, the fields that writes of unknown fate have set. */
export const unsureFields = new WeakMap<TableRow, Fields>();

/** Confirmed values that the server may never have held, though they have its latest version. */
export const guesses = new WeakSet<object>();

/** The fields that a successful write has set or changed on the server, with their new values. */
export function savedBy({ call, before, answer }: Settled): Fields {
  const told = answer?.save?.saved;
  if (told) return told;
  const { confirmed } = call.row.state;
  const { deep, kind } = call.operation;
  // The row may already hold somebody's later edit, so its values count only for an action.
  const own = (deep ? applyPatch : merged)(call.sentOn ?? {}, changesOf(call) ?? {});
  const known = kind === 'action' ? confirmed : pick(own, (key) => key in (confirmed ?? own));
  const values = merged(known, answer?.entity);
  // Or it may have gone back to an older value since the write was sent.
  const changed = differences(before, confirmed).filter(
    (key) => !equal(call.sentOn?.[key], values[key]),
  );
  const names = [...changed, ...keysOf(changesOf(call))];
  return Object.fromEntries(names.map((key) => [key, values[key]]));
}

/** How a successful write moves the bases of later ones. */
export function saveOf(settled: Settled): Save {
  const { call, answer } = settled;
  const told = answer?.save;
  const saved = savedBy(settled);
  if (told || !call.operation.deep) return told ?? { saved };
  const others = differences(call.sentOn, merged(call.sentOn, saved), true);
  return { saved, leaves: [...others, ...pathsOf(changesOf(call), true)] };
}

/**
 * Gives the value that a write builds on: what the user saw when editing, with what their own
 * earlier writes have saved since. Anything else in the row is somebody else's work.
 */
export function followBases(
  { accepted$, settled$ }: Pick<Seams, 'accepted$' | 'settled$'>,
  now: () => number,
): (call: Call) => Fields | undefined {
  const saves = new WeakMap<TableRow, Saves>();
  const baseOf = ({ row, base }: Call): Fields | undefined =>
    movedOn(base.entity, saves.get(row), base.at);

  // A server value that lies under an earlier edit has not been on screen.
  accepted$.subscribe((call) => {
    const { row, order, base } = call;
    const { pending } = row.state;
    if (pending?.size === 1 || !base.entity || call.hasOwnBase) return;
    const ahead = (test: (work: Pending) => boolean): Pending | undefined =>
      last(pending, WRITE, test, workOf(row.state, order).place);
    const previous = ahead(() => true);
    if (!previous) return;
    const seen = baseOf(callOf(previous));
    // The write before has had its own base mended, unless it came with one.
    const { deep } = call.operation;
    const paths = callOf(previous).hasOwnBase
      ? pathsOf(base.entity, deep)
      : seen && seen !== base.entity
        ? differences(seen, base.entity, deep)
        : [];
    const entity = paths.reduce((mended, path) => {
      const cover = ahead(
        ({ changes, isShown, isDeep }) =>
          isShown && !!changes && !equal(unwritten(changes, [path], isDeep), changes),
      );
      const under = cover && baseOf(callOf(cover));
      return under ? withPath(mended, under, path) : mended;
    }, base.entity);
    if (entity !== base.entity) call.revise(call.input, { ...base, entity });
  });

  settled$.subscribe((settled) => {
    const { row, operation } = settled.call;
    if (settled.isInDoubt && !settled.answer)
      unsureFields.set(row, merged(unsureFields.get(row), changesOf(settled.call)));
    if (!row.state.pending && !row.state.failures)
      return void (row.state.confirmed && saves.has(row) && saves.delete(row));
    if (!settled.answer || operation.kind === 'read') return;
    saves.set(row, withSave(saves.get(row), saveOf(settled), now()));
  });
  return baseOf;
}
