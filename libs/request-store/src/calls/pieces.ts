// Takes merged updates apart again. Each field goes with the last update that set it.
import { pathsOf, unwritten } from '../rows/patches';
import { type Fields } from '../rows/values';
import type { Call } from './call';
import type { Dispatch } from './dispatch';

/** What is left of one update among several that were merged. */
export interface Piece {
  readonly changes: Fields;
  /** The order of the dispatch that brought it. */
  readonly from: number;
}

/** The paths that a dispatch of an update has set. */
export function pathsSetBy({ input }: Dispatch, isDeep: boolean | undefined): string[] {
  return pathsOf((input as Fields)['changes'] as Fields, isDeep);
}

/** Oldest first. `H`, `Hel` and `Hello` are one piece, since the last replaces the others. */
export function piecesOf({ operation: { kind, deep }, input, dispatches, sharers }: Call): Piece[] {
  const pieces: Piece[] = [];
  if (kind !== 'update' || sharers) return pieces;
  let rest = input['changes'] as Fields;
  const updates = dispatches.flatMap((dispatch) =>
    (dispatch.parts ?? [pathsSetBy(dispatch, deep)]).map((paths) => [paths, dispatch] as const),
  );
  for (let index = updates.length; index--;) {
    const [paths, { order }] = updates[index];
    // The first also takes what none of them names, such as a field that `migrate` has renamed.
    const older = index ? unwritten(rest, paths, deep) : {};
    const changes = unwritten(rest, pathsOf(older, deep), deep);
    if (pathsOf(changes, deep).length) pieces.push({ changes, from: order });
    rest = older;
  }
  return pieces.reverse();
}

/** What a retry or a later update must know of a call to take it apart in turn. */
export function partsOfCall(call: Call): string[][] {
  return piecesOf(call).map(({ changes }) => pathsOf(changes, call.operation.deep));
}
