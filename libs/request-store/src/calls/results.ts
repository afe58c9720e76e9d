// Applies a call's answer or error to its row. Each returns whether the row is now in doubt.
import type { Coverage } from '../answers/coverage';
import type { Answer } from '../answers/read-answer';
import { saysInvalid, saysMissing } from '../answers/read-error';
import { SENT, WRITE } from '../rows/marks';
import { unwritten } from '../rows/patches';
import { equal, type Fields, keysOf, merged, omit, pick, withFields } from '../rows/values';
import { type Failed, layOver, type Pending } from '../rows/work';
import { mayLag, NONE, type RowState } from '../rows/row-state';
import { seeDetails } from '../rows/server-values';
import type { Table } from '../rows/table';
import { confirm, drop, fail, finishRead, type Saved, workOf } from '../rows/transitions';
import { first, has } from '../rows/work-tree';
import { guesses } from './bases';
import type { Call, FirstTry } from './call';
import { callOf, toFailure } from './call-work';
import { adoptId, changesOf, dependantsOf, reviseDraft } from './drafts';
import { SUCCEEDED } from './outcome';

/** Whether another write of the call's lane has been sent too, which only `merge` allows. */
function overlaps(call: Call): boolean {
  const { pending } = call.row.state;
  return !!first(pending, SENT, (work) => work.call !== call && callOf(work).lane === call.lane);
}

/** Which of these fields no summary speaks for, and the row has otherwise than `entity`. */
function differingDetails(
  { isSummarized }: Coverage,
  { confirmed, details }: RowState,
  keys: string[],
  entity: Fields,
): string[] {
  if (!keysOf(confirmed).some(isSummarized)) return [];
  return keys.filter(
    (key) => !isSummarized(key) && !details.includes(key) && !equal(confirmed?.[key], entity[key]),
  );
}

function applyRead(table: Table, coverage: Coverage, call: Call, { entity, fields }: Answer): void {
  const { row, order } = call;
  const { name, partial } = call.operation;
  const { at } = call.first as FirstTry;
  const work = workOf(row.state, order);
  const written = work.overwritten ?? NONE;
  // If a write has changed the row's id since, this is a stale read.
  if (entity && String(call.sentId) === String(row.currentId)) {
    const { confirmed, freshAt, isWhole } = row.state;
    table.ingest([entity], at, (state) =>
      coverage.cover({ kind: 'whole', name, partial }, state, entity),
    );
    // A newer summary has overtaken this read, and cannot speak for the details that only it has.
    if (confirmed && at < freshAt) {
      const held = row.state.confirmed as Fields;
      const isLagging = mayLag(row.state, at);
      const lagging = isLagging ? keysOf(row.state.lag?.fields) : NONE;
      const spoken = unwritten(partial ? entity : merged(held, entity), [...written, ...lagging]);
      const unsettled = differingDetails(coverage, row.state, keysOf(spoken), entity);
      // A field that the row lacks may be one that a write of an earlier wait has emptied.
      const fills = !isWhole && !isLagging;
      const gaps = pick(entity, (key) => fills && !(key in held) && unsettled.includes(key));
      // What overtook it has left the doubt that this read was to settle.
      const isLeft = row.state.staleAt > 0 && row.state.staleAt < at && !work.overwritten;
      if (unsettled.length || isLeft)
        table.commit(row, {
          ...row.state,
          confirmed: withFields(held, gaps),
          staleAt: table.tick(),
        });
    }
  }
  const state = fields ? seeDetails(row.state, fields, at, written) : row.state;
  table.commit(row, call.origin === 'doubt' ? drop(state, order) : finishRead(state, work));
}

/** What a write's answer says of its row, with the fields that it cannot speak for. */
function savedBy(coverage: Coverage, call: Call, work: Pending, { entity, fields }: Answer): Saved {
  if (!entity) return { fields };
  const { state } = call.row;
  const { name, kind, partial, deep } = call.operation;
  const changes = changesOf(call);
  const known = kind === 'create' ? changes : layOver(state.confirmed, work);
  const { kept, isWhole, isUnsure } = coverage.cover(
    { kind: 'message', name, partial, deep },
    state,
    entity,
    known,
    changes,
  );
  // It may come from before the server applied an earlier, accepted write.
  const awaited = state.lag?.isAccepted && state.lag.until === Infinity && state.lag.fields;
  return {
    entity,
    isWhole,
    isUnsure,
    kept: awaited ? merged(kept, omit(awaited, keysOf(changes))) : kept,
  };
}

/** A summary with a higher version outranks a write's answer, but not for the details that it set. */
function keepDetails(table: Table, coverage: Coverage, call: Call, entity: Fields): boolean {
  const { state } = call.row;
  if (state.isWhole || !(table.compare(entity, state.confirmed) < 0)) return false;
  const changes = call.operation.deep ? entity : merged(changesOf(call), entity);
  const known = merged(state.confirmed, entity);
  const written = keysOf(changesOf(call)).filter((key) => key in known);
  const keys = differingDetails(coverage, state, written, changes);
  if (!keys.length) return false;
  const details = pick(changes, (key) => keys.includes(key));
  table.commit(call.row, { ...state, confirmed: withFields(state.confirmed as Fields, details) });
  return true;
}

export function applyAnswer(table: Table, coverage: Coverage, call: Call, answer: Answer): boolean {
  const { row, order, input } = call;
  let work = workOf(row.state, order);
  if (work.kind === 'read') return (applyRead(table, coverage, call, answer), false);
  const saved = savedBy(coverage, call, work, answer);
  // A patch cannot be laid over a first value that is still on its way.
  const isBlind = work.isDeep && !row.state.confirmed && !answer.entity;
  // A read has settled a doubt meanwhile, but a PUT has since put the older value back.
  const mayHaveUndone =
    !!call.first?.wasInDoubt &&
    work.kind === 'update' &&
    (!answer.entity || !!saved.kept) &&
    !equal(call.sentOn, row.state.confirmed);
  if (answer.id !== undefined && input['id'] === row.currentId)
    work = { ...work, changes: withFields(input, { id: answer.id }) };
  const held = row.state.confirmed;
  table.commit(row, confirm(row.state, work, input, saved, table.tick(), table.compare));
  // I save "a", a socket brings "b", and my answer is empty. Either may have come last.
  const isCrossed =
    work.kind === 'update' &&
    !answer.entity &&
    keysOf(work.changes).some((key) =>
      [call.sentOn, row.state.confirmed].every((other) => other && !equal(held?.[key], other[key])),
    );
  const isOvertaken = !!answer.entity && keepDetails(table, coverage, call, answer.entity);
  if (isCrossed || isOvertaken) guesses.add(row.state.confirmed as Fields);
  const id = answer.id ?? table.idOf(row.state.confirmed) ?? row.currentId;
  if (id !== row.currentId)
    adoptId(table, row, id, work.kind === 'create' ? 'proposed' : 'real', call.first?.at);
  // Saved, but perhaps under an id that no answer has told, or in an order that only the server knows.
  return (
    !!(answer.isUnsure || saved.isUnsure) ||
    isBlind ||
    mayHaveUndone ||
    isCrossed ||
    isOvertaken ||
    !row.hasServerId ||
    overlaps(call)
  );
}

/** What stays of a failed create, with the work that waited for it. Nothing, if that deletes it. */
function failedDraft(call: Call, failure: Failed, isInDoubt: boolean): Failed | undefined {
  const {
    row,
    operation: { idempotent },
    retryOf,
  } = call;
  const wasLost = isInDoubt || (!!retryOf && row.state.staleAt > 0);
  // A server that honours the key would have answered a repeat with the row, had it saved one.
  const isUnsure = wasLost && !(idempotent && saysInvalid(failure.error));
  const waiting = dependantsOf(call);
  const deletes = waiting.filter(({ operation }) => operation.kind === 'delete');
  if (deletes.length && !isUnsure) {
    for (const { dispatches } of deletes) for (const one of dispatches) one.outcome = SUCCEEDED;
    return undefined;
  }
  const isFixed = isUnsure && (idempotent || deletes.length > 0);
  const edits = isFixed ? [] : waiting.map((other) => workOf(row.state, other.order));
  const draft = reviseDraft(failure, edits);
  return {
    ...draft,
    isUnsure,
    isFixed,
    mayDuplicate: isUnsure && !idempotent && !row.hasServerId,
    // The user has retried an edited draft, and only the values from before the edit were refused.
    isDue: !!retryOf && wasLost && !isUnsure && draft !== failure,
  };
}

export function applyError(table: Table, call: Call, error: unknown, wasSent: boolean): boolean {
  const { row, order, sentId } = call;
  const { kind, patch } = call.operation;
  const { confirmed, pending } = row.state;
  // A read that a delete has overtaken has no row left to report on.
  const isMoot = kind === 'read' && !confirmed && workOf(row.state, order).overwritten;
  const isMissing = kind === 'read' && !patch && saysMissing(error) && sentId === row.currentId;
  // A write under way may be what makes the row exist, so its answer has the say.
  if (isMissing && !has(pending, WRITE)) {
    const { at } = call.first as FirstTry;
    const lags = mayLag(row.state, at) && row.state.lag?.fields;
    if (lags) table.commit(row, { ...row.state, staleAt: row.state.staleAt || at });
    else table.evict(sentId, at);
  }
  // Under `merge`, a later action has been sent with changes worked out on top of this one.
  const isInDoubt = wasSent || call.lostTries > 0 || (kind === 'action' && overlaps(call));
  const failure = toFailure(call, error);
  const left = kind === 'create' ? failedDraft(call, failure, isInDoubt) : failure;
  table.commit(
    row,
    !left || call.origin === 'doubt' || isMoot ? drop(row.state, order) : fail(row.state, left),
  );
  // Somebody else may have deleted the row, or the 404 may be about the route. A read will tell.
  return isInDoubt || (!!confirmed && call.isSent && saysMissing(error));
}
