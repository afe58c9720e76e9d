import type { TableRow } from '../rows/row';
import {
  BLANK,
  type EntityId,
  type Failed,
  type Fields,
  layOver,
  type Pending,
  type Work,
} from '../rows/row-state';
import type { Table } from '../rows/table';
import { omit } from '../rows/values';
import type { Call } from './call';

/** A random prefix for temporary ids and idempotency keys. `randomUUID` is missing on plain HTTP. */
export function randomPrefix(): string {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join('');
}

/** Folds work that waited for a failed create into its draft, so that nothing typed is lost. */
export function reviseDraft(failure: Failed, waiting: readonly Work[]): Failed {
  const edits = waiting.filter(({ kind }) => kind === 'update' || kind === 'action');
  if (!edits.length) return failure;
  return { ...failure, changes: edits.reduce(layOver, failure.changes), idempotencyKey: undefined };
}

/** The draft as the user gave it: without the temporary id that it carries on screen. */
export function bareDraft(draft: Fields, { temporaryId, draftId }: TableRow): Fields {
  if (temporaryId === undefined || draft['id'] !== temporaryId) return draft;
  return draftId === undefined ? omit(draft, ['id']) : { ...draft, id: draftId };
}

/**
 * Gives a row the id that the server answered with. A list or a socket may have brought the same
 * entity first, as a twin: then the row takes over the twin's work, which is returned.
 */
export function adoptId(
  table: Table,
  { row, sentAt, operation }: Call,
  id: EntityId,
): readonly Pending[] {
  const twin = table.find(id);
  table.rename(row, id, operation.kind);
  if (!twin || twin === row) return [];
  const [own, other] = [row.state, twin.state];
  const newer = other.confirmed ? table.compare(other.confirmed, own.confirmed) : 0;
  const { confirmed, unechoed, details } =
    newer > 0 || (!newer && other.freshAt > sentAt) ? other : own;
  table.commit(twin, BLANK);
  table.sweep(twin);
  table.commit(row, {
    ...own,
    confirmed,
    unechoed,
    details,
    staleAt: Math.max(own.staleAt, other.staleAt),
    pending: [...other.pending, ...own.pending],
    failures: [...other.failures, ...own.failures],
  });
  return other.pending;
}
