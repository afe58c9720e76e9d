// Bits that say what kind of work a tree holds, so that a search can pass over the rest.
import type { Fields } from './values';
import type { Failed, Pending, Work } from './work';

export const ANY = -1;
export const READ = 1;
export const WRITE = 2;
export const CREATE = 4;
export const DELETE = 8;
export const SENT = 16;
export const SHOWN = 32;
/** Shown, and doing more than setting known fields. */
export const COMPUTED = 64;
export const DUE = 0x40000000;

/** One of 23 bits for an operation or a field. Two names may share one, so a search tests too. */
export function markOf(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = (hash * 31 + name.charCodeAt(i)) % 23;
  return 128 << hash;
}

export function marksOfFields(fields: Fields | undefined): number {
  let marks = 0;
  for (const name in fields) marks |= markOf(name);
  return marks;
}

export function marksOf(work: Work & Partial<Pick<Pending & Failed, 'phase' | 'isDue'>>): number {
  const { kind, phase } = work;
  const reshapes = kind === 'create' ? CREATE : kind === 'delete' ? DELETE : 0;
  return (
    (kind === 'read' ? READ : WRITE) |
    reshapes |
    (work.isDue ? DUE : 0) |
    (work.isShown ? (reshapes || work.project || work.isDeep ? SHOWN | COMPUTED : SHOWN) : 0) |
    (phase === 'queued' ? 0 : phase ? SENT : marksOfFields(work.changes)) |
    markOf(work.operation)
  );
}
