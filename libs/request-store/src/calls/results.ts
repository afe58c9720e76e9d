// Applies a call's answer or error to its row. Each returns whether the row is now in doubt.
import type { Answer } from '../answers/read-answer';
import { saysMissing } from '../answers/read-error';
import { SENT, WRITE } from '../rows/marks';
import { NONE } from '../rows/row-state';
import { seeDetails } from '../rows/server-values';
import type { Table } from '../rows/table';
import { confirm, drop, fail, finishRead, workOf } from '../rows/transitions';
import { first, has } from '../rows/work-tree';
import type { Call, FirstTry } from './call';
import { callOf, toFailure } from './call-work';
import { adoptId, dependantsOf, reviseDraft } from './drafts';

/** Whether another write of the call's lane has been sent too, which only `merge` allows. */
function overlaps(call: Call): boolean {
  const { pending } = call.row.state;
  return !!first(pending, SENT, (work) => work.call !== call && callOf(work).lane === call.lane);
}

export function applyAnswer(table: Table, call: Call, answer: Answer): boolean {
  const { row, order } = call;
  const work = workOf(row.state, order);
  if (work.kind === 'read') {
    const { at } = call.first as FirstTry;
    const { entity, fields } = answer;
    // If a write has changed the row's id since, this is a stale read.
    if (entity && String(call.sentId) === String(row.currentId)) table.ingest([entity], at);
    const state = fields ? seeDetails(row.state, fields, at, work.overwritten ?? NONE) : row.state;
    table.commit(row, call.origin === 'doubt' ? drop(state, order) : finishRead(state, work));
    return false;
  }
  table.commit(row, confirm(row.state, work, call.input, answer, table.tick(), table.compare));
  const id = table.idOf(row.state.confirmed) ?? row.currentId;
  if (id !== row.currentId) adoptId(table, call, id);
  // Saved, but under an id that no answer has told, or in an order that only the server knows.
  return !row.hasServerId || overlaps(call);
}

export function applyError(table: Table, call: Call, error: unknown): boolean {
  const { row, order, sentId } = call;
  const { kind, patch } = call.operation;
  const { confirmed, pending } = row.state;
  // A read that a delete has overtaken has no row left to report on.
  const isMoot = kind === 'read' && !confirmed && workOf(row.state, order).overwritten;
  const isMissing = kind === 'read' && !patch && saysMissing(error) && sentId === row.currentId;
  // A write under way may be what makes the row exist, so its answer has the say.
  if (isMissing && !has(pending, WRITE)) table.evict(sentId, (call.first as FirstTry).at);
  // Under `merge`, a later action has been sent with changes worked out on top of this one.
  const isInDoubt = call.lostTries > 0 || (kind === 'action' && overlaps(call));
  const waiting = dependantsOf(call).map((other) => workOf(row.state, other.order));
  table.commit(
    row,
    call.origin === 'doubt' || isMoot
      ? drop(row.state, order)
      : fail(row.state, reviseDraft(toFailure(call, error), waiting)),
  );
  return isInDoubt;
}
