import type { Call } from '../calls/call';
import { toWork } from '../calls/call-work';
import type { CoreParts } from '../calls/create-core';
import { CREATE } from '../rows/marks';
import type { TableRow } from '../rows/row';
import { enqueue } from '../rows/transitions';
import { type Fields, keysOf, merged, omit, pick } from '../rows/values';
import { last } from '../rows/work-tree';
import type { AppDrafts } from './app-drafts';

/** An update that was folded into a failed create, and what that create held before. */
interface Folded {
  readonly update: Call;
  readonly draft: Fields;
}

/**
 * An update that waits for a create goes into its draft if that fails. A link to the draft's own
 * child would then make a cycle. Returns the way to send such links after the create once more.
 */
export function followLinks(
  {
    table,
    activity,
    seams,
    dispatcher,
  }: Pick<CoreParts, 'table' | 'activity' | 'seams' | 'dispatcher'>,
  drafts: AppDrafts,
): (create: Call) => void {
  const folded = new WeakMap<TableRow, Folded>();
  const isLink = (value: unknown): boolean => drafts.idsIn(drafts.swap(value)).length > 0;

  seams.settled$.subscribe(({ call, outcome }) => {
    const { row, operation, input } = call;
    const failure = outcome.kind === 'cancelled' && last(row.state.failures, CREATE);
    if (failure && operation.kind === 'update' && isLink(input['changes']))
      folded.set(row, { update: call, draft: failure.input as Fields });
  });

  return (create) => {
    const { row, input } = create;
    const was = folded.get(row);
    if (!was) return;
    folded.delete(row);
    const isAdded = (key: string): boolean => isLink(input[key]) && !isLink(was.draft[key]);
    const changes = pick(input, isAdded);
    if (!keysOf(changes).length) return;
    create.revise(merged(omit(input, keysOf(changes)), pick(was.draft, isAdded)));
    table.commit(row, enqueue(row.state, toWork(create)));
    activity.afterStep(() =>
      dispatcher.dispatch(
        was.update.operation,
        merged(was.update.input, { id: row.currentId, changes }),
      ),
    );
  };
}
