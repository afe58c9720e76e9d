import { ANY } from '../rows/marks';
import type { TableRow } from '../rows/row';
import { BLANK, type EntityId } from '../rows/row-state';
import type { Table } from '../rows/table';
import { takeOver } from '../rows/transitions';
import { type Fields, merged, omit } from '../rows/values';
import { type Failed, layOver, type Work } from '../rows/work';
import type { Call } from './call';
import { callsOn } from './call-work';

/** The calls that cannot be sent unless this create succeeds. */
export function dependantsOf({ operation, row, order }: Call): Call[] {
  if (operation.kind !== 'create' || row.state.confirmed) return [];
  const later = callsOn(row, ANY).filter((other) => other.order > order);
  const nextCreate = later.findIndex((other) => other.operation.kind === 'create');
  return nextCreate < 0 ? later : later.slice(0, nextCreate);
}

/** Folds work that waited for a failed create into its draft, so that nothing typed is lost. */
export function reviseDraft(failure: Failed, waiting: readonly Work[]): Failed {
  const edits = waiting.filter(({ kind }) => kind === 'update' || kind === 'action');
  if (!edits.length) return failure;
  return { ...failure, changes: edits.reduce(layOver, failure.changes), idempotencyKey: undefined };
}

/** The draft as the user gave it: without the temporary id that it carries on screen. */
export function bareDraft(fields: Fields, { draft }: TableRow): Fields {
  if (!draft || fields['id'] !== draft.temporaryId) return fields;
  return draft.givenId === undefined ? omit(fields, ['id']) : merged(fields, { id: draft.givenId });
}

/** The fields that a write sets, as far as they are known. */
export function changesOf({ operation: { kind }, input, row, first }: Call): Fields | undefined {
  if (kind === 'create') return bareDraft(input, row);
  return kind === 'update' ? (input['changes'] as Fields) : first?.projected;
}

/**
 * Gives a row the id that the server answered with. A list or a socket may have brought the same
 * entity first, as a second row: then this one takes over its work, and its value if that is newer
 * than `since`.
 */
export function adoptId(
  table: Table,
  row: TableRow,
  id: EntityId,
  oldIdWas: 'proposed' | 'real',
  since = 0,
): void {
  const second = table.find(id);
  table.rename(row, id, oldIdWas);
  if (!second || second === row) return;
  const other = second.state;
  const newer = other.confirmed ? table.compare(other.confirmed, row.state.confirmed) : 0;
  const state = takeOver(row.state, other);
  const isLater = newer > 0 || (!newer && other.freshAt > since);
  // Unless this store has deleted it, the 404 may have come from a replica that lacks the new row.
  if (isLater && table.hasReadLag && !other.confirmed && !other.succeeded.length)
    state.staleAt = table.tick();
  else if (isLater) {
    state.confirmed = other.confirmed;
    state.assumed = other.assumed;
    state.details = other.details;
    state.isWhole = other.isWhole;
  }
  for (const call of callsOn(second, ANY)) call.moveTo(row);
  table.merged$.next([second, row]);
  table.commit(second, BLANK);
  table.sweep(second);
  table.commit(row, state);
}
