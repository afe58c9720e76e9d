import { Subject } from 'rxjs';
import { CREATE, WRITE } from '../rows/marks';
import { workOf } from '../rows/transitions';
import { isWrite } from '../rows/work';
import { first, last } from '../rows/work-tree';
import type { Activity } from './activity';
import type { Call } from './call';
import { callOf } from './call-work';
import type { Seams } from './seams';

/** A call in another lane that must end first: a read's create, or a write from a second row. */
function blockerOf({ row: { state }, order, lane, operation }: Call): Call | undefined {
  const work = isWrite(operation)
    ? first(state.pending, WRITE)
    : last(state.pending, CREATE, undefined, workOf(state, order).place);
  return work && callOf(work).lane !== lane ? callOf(work) : undefined;
}

/** Keeps a row's calls in order where they are in different lanes. */
export function keepRowOrder(
  activity: Pick<Activity, 'afterStep'>,
  { gates, settled$ }: Pick<Seams, 'gates' | 'settled$'>,
): void {
  const awaited = new Map<Call, Subject<void>>();
  gates.add((call) => {
    const blocker = blockerOf(call);
    if (blocker && !awaited.has(blocker)) awaited.set(blocker, new Subject());
    return blocker && awaited.get(blocker);
  });
  settled$.subscribe(({ call }) => {
    const ended$ = awaited.size ? awaited.get(call) : undefined;
    if (ended$ && awaited.delete(call)) activity.afterStep(() => ended$.next());
  });
}
