import { ɵdescribe as describe } from 'request-store/rx';
import { isId } from '../rows/payload';
import { type EntityId, type Fields, ofOperation, type RowState } from '../rows/row-state';
import { dismiss } from '../rows/transitions';
import { isObject, merged } from '../rows/values';
import type { Ticket } from './activity';
import { Call } from './call';
import { reviseDraft } from './drafts';

import type { Operation } from './operation';
import { CANCELLED, IGNORED, type Outcome, SUCCEEDED, SUPERSEDED } from './outcome';
import type { Pipeline } from './pipeline';
import { retryRow } from './retries';

function checkInput({ name, kind }: Operation, input: unknown): asserts input is Fields {
  const refuse = (expected: string, got: unknown): never => {
    throw new TypeError(`${name}() needs ${expected}, but got ${describe(got)}.`);
  };
  if (!isObject(input))
    return refuse(kind === 'create' ? 'a draft object' : 'an object such as { id }', input);
  if (kind !== 'create' && !isId(input['id'])) refuse('a string or number as "id"', input['id']);
  if (kind === 'update' && !isObject(input['changes']))
    refuse('an object as "changes"', input['changes']);
}

/** A copy of an input, since the caller may go on changing a form's value. */
export function snapshot({ kind }: Operation, input: unknown): unknown {
  if (!isObject(input)) return input;
  const copy = merged(input);
  if (kind === 'update' && isObject(copy['changes'])) copy['changes'] = merged(copy['changes']);
  return copy;
}

/** Whether the server will have the row once its pending work has succeeded. */
function willExist({ confirmed, pending }: RowState): boolean {
  const last = pending.filter(({ kind }) => kind === 'create' || kind === 'delete').at(-1);
  return last ? last.kind === 'create' : !!confirmed;
}

/** A bulk with inputs that their rows do not show yet. */
export interface Backlog {
  /** Accepts the inputs that name one of these ids now. */
  catchUp(ids: readonly string[]): void;
}

/** Turns what users ask for into calls on rows. */
export class Dispatcher {
  /** Oldest first. */
  readonly backlogs = new Set<Backlog>();
  private readonly temporaryPrefix: string;

  /** `hasIdField` is false with `selectId`: then there is no telling where a temporary id would go. */
  constructor(
    readonly pipeline: Pipeline,
    private readonly hasIdField: boolean,
  ) {
    this.temporaryPrefix = `draft-${pipeline.prefix.slice(0, 6)}-`;
  }

  dispatch(
    operation: Operation,
    input: unknown,
    origin: 'user' | 'list' = 'user',
  ): Promise<Outcome> {
    const { pipeline } = this;
    const { table, activity, holds } = pipeline;
    return new Promise((resolve) =>
      activity.step(() => {
        if (activity.isDestroyed)
          return activity.dismiss(
            { order: table.tick(), operation: operation.name, input, resolve },
            CANCELLED,
          );
        if (this.backlogs.size) this.catchUp(this.idIn(operation, input));
        const call = this.prepare(operation, snapshot(operation, input), resolve);
        if (!call) return;
        call.pins &&= origin === 'user';
        // Each call has an undo window of its own, which merging would cut short.
        if (operation.delay && call.strategy === 'latest') call.strategy = 'concat';
        if (holds.place(call)) return pipeline.submit(call);
        activity.dismiss(call.tickets[0], IGNORED, call.row);
        table.sweep(call.row);
      }),
    );
  }

  /** Sends a row's failures again. The outcome is the first that is no success. */
  async retry(id: EntityId, operation?: string): Promise<Outcome> {
    const { table, activity } = this.pipeline;
    const row = table.find(id);
    if (!row?.state.failures.some(ofOperation(operation))) return IGNORED;
    if (activity.isDestroyed) return CANCELLED;
    const outcomes = await Promise.all(
      activity.step(() => (this.catchUp(id), retryRow(this.pipeline, row, ofOperation(operation)))),
    );
    return outcomes.find(({ kind }) => kind !== 'succeeded') ?? outcomes.at(-1) ?? SUPERSEDED;
  }

  cancel(id: EntityId, operation?: string): void {
    const { pipeline } = this;
    pipeline.activity.step(() => {
      this.catchUp(id);
      const row = pipeline.table.find(id);
      if (row) pipeline.cancel(pipeline.callsOf(row, ofOperation(operation)));
    });
  }

  /** The id that an input names, if it is well-formed. */
  idIn({ kind }: Operation, input: unknown): EntityId | undefined {
    if (kind === 'create') return this.pipeline.table.payload.idOf(input);
    return isObject(input) && isId(input['id']) ? input['id'] : undefined;
  }

  dismiss(id: EntityId, operation?: string): void {
    const { table } = this.pipeline;
    const row = table.find(id);
    if (!row) return;
    table.commit(row, dismiss(row.state, ofOperation(operation)));
    table.sweep(row);
  }

  /** Makes the call for a snapshot of an input, or settles the dispatch here if there is nothing to send. */
  prepare(operation: Operation, input: unknown, resolve: Ticket['resolve']): Call | void {
    const { table, activity } = this.pipeline;
    const ticket = { order: table.tick(), operation: operation.name, input, resolve };
    try {
      checkInput(operation, input);
      const shown =
        operation.skip && operation.kind !== 'create'
          ? table.find(input['id'] as EntityId)
          : undefined;
      if (operation.skip?.(input, shown?.view)) return activity.dismiss(ticket, IGNORED, shown);
    } catch (error) {
      activity.open(ticket);
      return activity.refuse(ticket, error);
    }
    if (operation.kind === 'create') return this.prepareCreate(operation, input, ticket);

    const id = input['id'] as EntityId;
    if (String(id).startsWith(this.temporaryPrefix) && !table.find(id))
      return activity.dismiss(ticket, CANCELLED);
    const row = table.obtain(id);
    const call = new Call(operation, row, input, ticket);
    // A delete that came before a create of the same id is no twin of this one.
    if (operation.kind === 'delete' && willExist(row.state)) call.strategy = 'concat';
    const outcome = this.applyToFailedDraft(call);
    return outcome ? activity.dismiss(ticket, outcome, row) : call;
  }

  /** Puts what bulks still hold for a row in line, ahead of what comes now. */
  private catchUp(id: EntityId | undefined): void {
    if (id === undefined) return;
    const row = this.pipeline.table.find(id);
    const ids = [id, row?.currentId ?? id, row?.temporaryId ?? id].map(String);
    for (const backlog of this.backlogs) backlog.catchUp(ids);
  }

  private prepareCreate(operation: Operation, draft: Fields, ticket: Ticket): Call {
    const { table } = this.pipeline;
    const ownId = table.payload.idOf(draft);
    // A copy of a row, or a placeholder such as 0, must not take over the row that has the id.
    const holder = ownId === undefined ? undefined : table.find(ownId);
    const isFree = ownId !== undefined && !(holder && willExist(holder.state));
    const row = table.obtain(isFree ? ownId : this.temporaryPrefix + ticket.order);
    if (!isFree) {
      row.temporaryId = row.currentId as string;
      row.draftId = draft['id'];
    }
    const id = this.hasIdField && { id: row.currentId };
    return new Call(operation, row, { ...draft, ...id }, ticket);
  }

  /** The server has no row to send this to: an edit goes into the draft, and a delete discards it. */
  private applyToFailedDraft(call: Call): Outcome | undefined {
    const { row } = call;
    const { confirmed, pending, failures } = row.state;
    if (confirmed || pending.length || !failures.some(({ kind }) => kind === 'create'))
      return undefined;
    const { kind } = call.operation;
    // Under an id of the user's choosing, the server may have a row all the same.
    const mayExist = kind === 'read' || (kind === 'delete' && row.state.staleAt);
    if (mayExist && row.currentId !== row.temporaryId) return undefined;
    if (kind === 'delete') {
      this.dismiss(row.currentId);
      return SUCCEEDED;
    }
    const revised = failures.map((failure) =>
      failure.kind === 'create' ? reviseDraft(failure, [call.toWork()]) : failure,
    );
    this.pipeline.table.commit(row, { ...row.state, failures: revised });
    return CANCELLED;
  }
}
