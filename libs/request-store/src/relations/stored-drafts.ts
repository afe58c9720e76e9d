import type { EntityId } from '../rows/row-state';
import type { AppDrafts } from './app-drafts';

/** Learns of drafts in storage, whose own stores may not have been made yet. */
export function noteStored(
  drafts: AppDrafts,
  waiting: ReadonlySet<string>,
  realIds: ReadonlyMap<string, EntityId>,
): void {
  drafts.isInUse ||= waiting.size + realIds.size > 0;
  for (const id of waiting) {
    const { row, listeners = new Set<() => void>() } = drafts.unsaved.get(id) ?? {};
    if (!row) drafts.unsaved.set(id, { among: waiting, listeners });
  }
  for (const [id, real] of realIds) drafts.realIds.set(id, { ...drafts.realIds.get(id), id: real });
  if (realIds.size) drafts.saves.bump();
  for (const [id, { row, among, listeners }] of drafts.unsaved) {
    if (row || waiting.has(id) || (among !== waiting && !realIds.has(id))) continue;
    drafts.unsaved.delete(id);
    for (const listener of listeners) listener();
  }
}
