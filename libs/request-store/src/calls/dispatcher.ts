import type { Subject } from 'rxjs';
import { ANY, CREATE } from '../rows/marks';
import { isTemporaryId, type TableRow } from '../rows/row';
import { type EntityId, willExist } from '../rows/row-state';
import type { Table } from '../rows/table';
import { dismiss } from '../rows/transitions';
import { type Fields, withFields } from '../rows/values';
import { ofOperation } from '../rows/work';
import { all, has, revise } from '../rows/work-tree';
import type { Activity } from './activity';
import { Call, type CallOptions } from './call';
import { callOf, toWork } from './call-work';
import type { Dispatch } from './dispatch';
import { reviseDraft } from './drafts';
import { checkInput, idIn, snapshot } from './inputs';
import { fixedCreateOf } from './lost-creates';
import type { Operation } from './operation';
import { CANCELLED, IGNORED, type Outcome, SUCCEEDED } from './outcome';
import type { Queue } from './queue';

/** Turns what users ask for into calls on rows. */
export interface Dispatcher {
  dispatch(operation: Operation, input: unknown, options?: CallOptions): Promise<Outcome>;
  /** Makes the call for a snapshot of an input, or settles the dispatch if there is nothing to send. */
  prepare(
    operation: Operation,
    input: unknown,
    resolve: Dispatch['resolve'],
    options: CallOptions,
  ): Call | void;
  cancel(id: EntityId, operation?: string): void;
  dismiss(id: EntityId, operation?: string): void;
}

interface Needs {
  readonly table: Table;
  readonly activity: Activity;
  readonly queue: Queue;
  readonly dispatching$: Subject<EntityId>;
  /** Gives a call its debounce, throttle or delay. False if a throttle drops it. */
  readonly pace: (call: Call) => boolean;
  /** What every temporary id of this store starts with. */
  readonly draftPrefix: string;
  /** False with `selectId`: then there is no telling where a temporary id would go. */
  readonly hasIdField: boolean;
}

export function createDispatcher(needs: Needs): Dispatcher {
  const { table, activity, queue, dispatching$, pace, draftPrefix, hasIdField } = needs;

  const forget = (row: TableRow, operation?: string): void => {
    table.commit(
      row,
      dismiss(row.state, all(row.state.failures, ANY).filter(ofOperation(operation))),
    );
    table.sweep(row);
  };

  const rowForDraft = (draft: Fields, order: number): TableRow => {
    const ownId = table.idOf(draft);
    // A copy of a row, or a placeholder such as 0, must not take over the row that has the id.
    const holder = ownId === undefined ? undefined : table.find(ownId);
    if (ownId !== undefined && !(holder && willExist(holder.state))) return table.obtain(ownId);
    const temporaryId = draftPrefix + order;
    const givenId = isTemporaryId(draft['id']) ? undefined : draft['id'];
    return table.obtain(temporaryId, { temporaryId, givenId });
  };

  /** The server has no row to send this to: an edit goes into the draft, and a delete discards it. */
  const applyToFailedDraft = (call: Call): Outcome | undefined => {
    const { row } = call;
    const { confirmed, pending, failures, staleAt } = row.state;
    if (confirmed || pending || !has(failures, CREATE)) return undefined;
    const { kind } = call.operation;
    // The server may have it, so the call stays on record until a repeat of the create has told.
    if (kind !== 'read' && fixedCreateOf(row)) return undefined;
    // Under an id of the user's choosing, the server may have a row all the same.
    if (row.hasServerId && (kind === 'read' || (kind === 'delete' && staleAt))) return undefined;
    if (kind === 'delete') return (forget(row), SUCCEEDED);
    const revised = revise(failures, all(failures, CREATE), (failure) =>
      reviseDraft(failure, [toWork(call)]),
    );
    table.commit(row, { ...row.state, failures: revised });
    return CANCELLED;
  };

  const prepare: Dispatcher['prepare'] = (operation, input, resolve, options) => {
    const { name, kind, skip, delay, strategy } = operation;
    const dispatch = { order: table.tick(), operation: name, input, resolve };
    try {
      checkInput(operation, input);
      const shown = skip && kind !== 'create' ? table.find(input['id'] as EntityId) : undefined;
      if (skip?.(input, shown?.view)) return activity.openAndClose(dispatch, IGNORED, shown);
    } catch (error) {
      activity.open(dispatch);
      return activity.refuse(dispatch, error);
    }
    if (kind === 'create') {
      const row = rowForDraft(input, dispatch.order);
      const draft = hasIdField ? withFields(input, { id: row.currentId }) : input;
      return new Call(operation, row, draft, dispatch, options);
    }

    const id = input['id'] as EntityId;
    if (typeof id === 'string' && id.startsWith(draftPrefix) && !table.find(id))
      return activity.openAndClose(dispatch, CANCELLED);
    const row = table.obtain(id);
    // A delete that came before a create of the same id is no repeat of this one. And each
    // delayed call has an undo window of its own, which merging would cut short.
    if ((kind === 'delete' && willExist(row.state)) || (delay && strategy === 'latest'))
      options = { ...options, strategy: 'concat' };
    const call = new Call(operation, row, input, dispatch, options);
    const outcome = applyToFailedDraft(call);
    return outcome ? activity.openAndClose(dispatch, outcome, row) : call;
  };

  return {
    prepare,
    dispatch: (operation, input, options = {}) =>
      new Promise((resolve) =>
        activity.step(() => {
          if (activity.isDestroyed) {
            const dispatch = { order: table.tick(), operation: operation.name, input, resolve };
            return activity.openAndClose(dispatch, CANCELLED);
          }
          const id = dispatching$.observed ? idIn(operation, input, table.idOf) : undefined;
          if (id !== undefined) dispatching$.next(id);
          const call = prepare(operation, snapshot(operation, input), resolve, options);
          if (!call) return;
          if (pace(call)) return (queue.accept(call), queue.feed(call));
          activity.openAndClose(call.dispatches[0], IGNORED, call.row);
          table.sweep(call.row);
        }),
      ),
    cancel: (id, operation) =>
      activity.step(() => {
        dispatching$.next(id);
        queue.cancel(
          all(table.find(id)?.state.pending, ANY).filter(ofOperation(operation)).map(callOf),
        );
      }),
    dismiss: (id, operation) =>
      activity.step(() => {
        const row = table.find(id);
        if (row) forget(row, operation);
      }),
  };
}
