import { inject } from '@angular/core';
import { NEVER } from 'rxjs';
import { isNamed } from '../answers/read-error';
import type { Call } from '../calls/call';
import { callOf, toWork } from '../calls/call-work';
import type { CoreParts } from '../calls/create-core';
import { adoptId } from '../calls/drafts';
import { ANY, CREATE, DELETE } from '../rows/marks';
import { isTemporaryId, type TableRow } from '../rows/row';
import type { Fields } from '../rows/values';
import type { Failed } from '../rows/work';
import { all, at, has, last, revise } from '../rows/work-tree';
import { APP_DRAFTS, withoutOwnId } from './app-drafts';

type Needs = Pick<CoreParts, 'table' | 'activity' | 'seams' | 'queue' | 'retries'>;

/**
 * Makes a call whose input holds another draft's temporary id wait for that create, and go with the
 * real id. It also tells the app's other stores of this store's drafts. Call it in an injection context.
 */
export function followDrafts({ table, activity, seams, queue, retries }: Needs): void {
  const drafts = inject(APP_DRAFTS);
  /** Stands for this store in the app's drafts, which must not keep it alive. */
  const store = Symbol();
  const note = (row: TableRow): void => drafts.note(row, store);
  // A row's id may be its parent's, as that of a project's settings is.
  table.realIdOf = (id) => drafts.realIdOf(id, store);
  const idsIn = ({ input, row, operation }: Pick<Call, 'input' | 'row' | 'operation'>): string[] =>
    // A create that names itself can only be a cycle; later calls wait for it in their lane.
    drafts
      .idsIn(withoutOwnId(input, row.draft?.temporaryId))
      .filter(
        (id) => operation.kind === 'create' || id !== row.draft?.temporaryId || row.hasServerId,
      );

  const swapInput = (call: Call): void => {
    const input = call.isSent ? call.input : drafts.swap(call.input);
    if (input !== call.input) call.revise(input);
  };

  /** Shows the real ids that are known in all of a row's work. */
  const swapRow = (row: TableRow): void => {
    const id = drafts.swap(row.currentId);
    // A create only proposes its id, which may be that of an unrelated row.
    const isCreate = has(row.state.pending, CREATE) || has(row.state.failures, CREATE);
    const isDue = !row.draft && id !== row.currentId && table.find(row.currentId) === row;
    if (isDue && !(isCreate && table.find(id))) adoptId(table, row, id, 'proposed');
    const { state } = row;
    const pending = revise(state.pending, all(state.pending, ANY), (work) => {
      const call = callOf(work);
      swapInput(call);
      return call.isSent || call.isDone ? work : toWork(call, work.place);
    });
    const failures = revise(state.failures, all(state.failures, ANY), (failure) => ({
      ...failure,
      input: drafts.swap(failure.input),
      changes: drafts.swap(failure.changes),
    }));
    table.commit(row, { ...state, pending, failures });
  };

  const later = (task: () => void): void => activity.afterStep(task);
  const waiting = new WeakMap<TableRow, Set<string>>();

  /** Keeps a row's work up to date with a draft until that has its id. */
  const follow = (row: TableRow, id: string): void => {
    const ids = waiting.get(row) ?? new Set();
    if (ids.has(id)) return;
    waiting.set(row, ids.add(id));
    drafts.onNews(id, () => {
      ids.delete(id);
      if (drafts.swap(id) === id) follow(row, id);
      // This runs before the gate lets the call go, also if another row has adopted it since.
      else activity.step(() => swapRow(table.find(row.currentId) ?? row));
    });
  };

  const followAll = (row: TableRow, input: Fields, isRestored?: boolean): void => {
    const ids = drafts.idsIn(withoutOwnId(input, row.draft?.temporaryId));
    if (isRestored) for (const id of ids) drafts.expect(id);
    if (ids.some((id) => drafts.swap(id) !== id)) swapRow(row);
    for (const id of ids) follow(row, id);
  };

  /** Sends a failed call again once the draft `id`, if there is one, is on its way. */
  const retry = (call: Call, id?: string): void => {
    if (!at(table.find(call.row.currentId)?.state.failures, call.order)) return;
    if (id && !drafts.isCreating(id) && drafts.swap(id) === id) return retryWith(call, id);
    retries.resend(call.row, call.order, { limit: call.limit });
  };

  const retryWith = (call: Call, id: string): void =>
    void drafts.onNews(id, () => activity.step(() => retry(call, id)));

  seams.accepted$.subscribe(({ row, operation, input, dispatches }) => {
    const isRestored = dispatches[0]?.isRestored;
    // An id may also come from an earlier page: in a URL, or in a stored write.
    drafts.isInUse ||= isTemporaryId(row.currentId) || !!isRestored;
    if (row.draft && operation.kind === 'create') note(row);
    followAll(row, input, isRestored);
  });
  // A second row's work moves to the row that adopts it, and still waits for the same drafts.
  table.merged$.subscribe(([second, row]) => waiting.get(second)?.forEach((id) => follow(row, id)));
  /** For each row, the orders of its failures that name a draft which has no id. */
  const stuckOn = new WeakMap<TableRow, Set<number>>();
  const linksOf = (failure: Failed): string[] => drafts.idsIn(drafts.swap(failure.changes));

  table.changed$.subscribe(({ row, before: { failures } }) => {
    if (!failures || failures === row.state.failures) return;
    // An edit of a failed draft makes no call.
    const draft = last(row.state.failures, CREATE);
    if (draft) later(() => followAll(row, draft.changes as Fields));
    // A card that waited for a refused column has been moved to another, so it can go now.
    const orders = stuckOn.get(row);
    orders?.forEach((order) => {
      const [old, now] = [at(failures, order), at(row.state.failures, order)];
      if (!now) orders.delete(order);
      else if (old && old !== now && linksOf(old).some((id) => !linksOf(now).includes(id)))
        later(() => retries.resend(row, order));
    });
  });
  seams.gates.add((call) => {
    const ids = idsIn(call);
    if (!ids.length) return undefined;
    swapInput(call);
    const unknown = [...idsIn(call), ...(call.row.draft ? [] : drafts.idsIn(call.row.currentId))];
    const own = call.operation.kind === 'create' ? call.row.draft?.temporaryId : undefined;
    if (!unknown.length) return undefined;
    // As a failure it would follow its parent's retry, though the user has deleted it.
    if (own && has(call.row.state.pending, DELETE) && !unknown.every((id) => drafts.isCreating(id)))
      return (later(() => queue.cancel([call])), NEVER);
    // The parent's store keeps the app unstable, unless it is paused or not made yet.
    return activity.longWait(drafts.news$(unknown, own));
  });
  seams.settled$.subscribe(({ call, outcome }) => {
    const { row } = call;
    if (row.draft && call.operation.kind === 'create') later(() => note(row));
    if (outcome.kind !== 'failed' || call.isSent) return;
    // Edits that waited for a create are in its draft now, and may have taken it from its parent.
    const draft = call.operation.kind === 'create' && at(row.state.failures, call.order)?.changes;
    const ids = idsIn(draft ? { ...call, input: draft } : call);
    const stuck = ids.find((id) => !drafts.isCreating(id));
    if (ids.length) stuckOn.set(row, (stuckOn.get(row) ?? new Set<number>()).add(call.order));
    if (stuck) return retryWith(call, stuck);
    if (!isNamed(outcome.error, 'DraftError')) return;
    const hasLeft = idsIn(call).some((id) => !ids.includes(id) && !drafts.isCreating(id));
    // While a stored failure was away, its parent may have been saved.
    if (hasLeft || (call.dispatches[0]?.isRestored && !ids.length)) later(() => retry(call));
    else if (ids.length) retryWith(call, ids[0]);
  });
  table.gone$.subscribe((row) => row.draft && !row.hasServerId && later(() => note(row)));
}
