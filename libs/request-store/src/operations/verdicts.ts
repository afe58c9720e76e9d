// Applies a call's answer or error to the table. Each function returns the row's state without the call.
import { isWrite, type RowState } from '../rows/row-state';
import { seeDetails } from '../rows/server-values';
import { type Answer, confirm, drop, fail, finishRead, workOf } from '../rows/transitions';
import { afterRead } from './aftermath';
import { type Call, callOf } from './call';
import { adoptId, reviseDraft } from './drafts';
import type { Pipeline } from './pipeline';
import { httpStatus } from './send';
import { syncSlowTimer } from './slow-timers';

/** Whether another write of the call's lane has been sent too, which only `merge` allows. */
function overlaps(call: Call): boolean {
  return call.row.state.pending.some(
    (work) => work.phase !== 'queued' && work.call !== call && callOf(work).lane === call.lane,
  );
}

export function applyAnswer(pipeline: Pipeline, call: Call, answer: Answer): RowState {
  const { table } = pipeline;
  const { row, order, sentAt } = call;
  const { kind } = call.operation;
  const work = workOf(row.state, order);
  if (kind === 'read') {
    const { doubted } = table.ingest(answer.entity ? [answer.entity] : [], sentAt);
    const state = answer.fields
      ? seeDetails(row.state, answer.fields, sentAt, work.outrun ?? [])
      : row.state;
    table.commit(row, call.isQuiet ? drop(state, order) : finishRead(state, work));
    afterRead(pipeline, doubted);
  } else {
    table.commit(row, confirm(row.state, work, call.input, answer, table.tick(), table.compare));
    const id = table.payload.idOf(row.state.confirmed) ?? row.currentId;
    if (id !== row.currentId) {
      const twin = table.find(id);
      for (const moved of adoptId(table, call, id)) callOf(moved).row = row;
      if (twin) syncSlowTimer(pipeline, twin);
    }
  }
  // Saved, but under an id that only the list can tell, or in an order that only the server knows.
  call.isInDoubt = row.currentId === row.temporaryId || overlaps(call);
  // With no list to say which rows belong on screen, all do.
  if (kind === 'create' || (!pipeline.invalidateList && row.state.confirmed)) {
    table.membership.add(row, table.tick(), kind === 'create' ? 'created' : 'received');
  }
  return row.state;
}

export function applyError(pipeline: Pipeline, call: Call, error: unknown): RowState {
  const { row, order } = call;
  const { kind, patch } = call.operation;
  // A read that a delete has overtaken has no row left to report on.
  const isMoot = kind === 'read' && !row.state.confirmed && !!workOf(row.state, order).outrun;
  const otherWrites = row.state.pending.filter((work) => isWrite(work) && work.order !== order);
  const isMissing =
    kind === 'read' && !patch && httpStatus(error) === 404 && call.sentId === row.currentId;
  // A write under way may be what makes the row exist, so its answer has the say.
  if (isMissing && !otherWrites.length) pipeline.table.evict(row.currentId, call.sentAt);
  // Under `merge`, a later action has been sent with changes worked out on top of this one.
  if (kind === 'action' && overlaps(call)) call.isInDoubt = true;
  if (call.isQuiet || isMoot) return drop(row.state, order);
  const waiting = pipeline.dependantsOf(call).map((other) => workOf(row.state, other.order));
  return fail(row.state, reviseDraft(call.toFailure(error), waiting));
}
