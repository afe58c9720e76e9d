import { isVerdictOnFields } from '../answers/read-error';
import { SENT } from '../rows/marks';
import { pathsOf, unwritten } from '../rows/patches';
import type { Table } from '../rows/table';
import { amend, workOf } from '../rows/transitions';
import { merged } from '../rows/values';
import { isWrite, type Pending } from '../rows/work';
import { last } from '../rows/work-tree';
import { Call } from './call';
import type { Dispatch } from './dispatch';
import { pathsSetBy, piecesOf } from './pieces';
import type { Queue } from './queue';
import type { Seams } from './seams';

/**
 * Gives merged updates a call each when the one that they share fails over some of its fields.
 * That call keeps its place in the lane, and the last piece. False if it has to fail as it is.
 */
export function split(
  table: Table,
  queue: Pick<Queue, 'accept' | 'feed'>,
  split$: Seams['split$'],
  call: Call,
  error: unknown,
): boolean {
  const { operation, row, order, input, base, idempotencyKey } = call;
  const { deep } = operation;
  const pieces = !call.isDone && isVerdictOnFields(error) ? piecesOf(call) : [];
  if (pieces.length < 2) return false;
  const { place, overwritten } = workOf(row.state, order);
  // Under `merge` another update may be on its way, and an older value must not follow a newer one.
  const isBeside = (work: Pending): boolean => isWrite(work) && work.order !== order;
  if (overwritten || last(row.state.pending, SENT, isBeside)) return false;

  // Each dispatch ends with the last piece that has a field of its own.
  const unplaced = new Set(call.dispatches);
  const calls = pieces.reduceRight<Call[]>((later, { changes }, index) => {
    const size = pathsOf(changes, deep).length;
    const isIn = (dispatch: Dispatch): boolean =>
      pathsOf(unwritten(changes, pathsSetBy(dispatch, deep), deep), deep).length < size;
    const sharers = call.dispatches.filter(isIn);
    const own = sharers.filter((dispatch) => unplaced.delete(dispatch));
    const number = call.splits + index;
    // Just ahead of the call, in a lane of its own, where no later update merges into it.
    const ahead = { order: order - 1 / (number + Math.E) } as Dispatch;
    const piece = new Call(operation, row, merged(input, { changes }), ahead, { base, sharers });
    piece.become(piece.input, own, idempotencyKey && `${idempotencyKey}-p${number}`);
    return [piece, ...later];
  }, []);
  const kept = calls.pop() as Call;
  call.become(kept.input, [...kept.dispatches, ...unplaced], kept.idempotencyKey, pieces.length);
  split$.next({ call, pieces: [...calls, call].map((one, index) => [one, pieces[index].from]) });
  for (const piece of calls) queue.accept(piece, piece.order - (order - place));
  table.commit(row, amend(row.state, order, { changes: pieces[calls.length].changes }));
  calls.forEach(queue.feed);
  return true;
}
