import { savedBy } from '../calls/bases';
import type { TableRow } from '../rows/row';
import type { Fields } from '../rows/values';
import type { StoreParts } from './core';
import { type RowWrites, writesOf } from './row-writes';

/** What one of the user's own writes has changed on the server. */
export interface Saved {
  readonly before: Fields | undefined;
  /** Only the fields that it set or changed. */
  readonly after: Fields;
}

export type SettledListener = (row: RowWrites, saved: Saved | undefined) => void;

/** Keeps a row in the table while a form edits it, though no list may hold it any more. */
export interface RowHold {
  /** Not a reactive read. */
  read(): RowWrites;
  release(): void;
}

interface Holder {
  row: TableRow;
  readonly onSettled: SettledListener;
}

/** Returns the way to hold a row, and to hear of each of its writes as it settles. */
export function holdRows({
  table,
  seams,
  baseOf,
}: StoreParts): (row: TableRow, onSettled: SettledListener) => RowHold {
  const holders = new WeakMap<TableRow, Set<Holder>>();
  const add = (holder: Holder): void =>
    void holders.set(holder.row, (holders.get(holder.row) ?? new Set()).add(holder));

  // Never unsubscribed: there is one of each for a store, and they go with it.
  table.keepers.add((row) => !!row.state.confirmed && !!holders.get(row)?.size);
  table.merged$.subscribe(([second, row]) => {
    for (const holder of holders.get(second) ?? []) add(Object.assign(holder, { row }));
    holders.delete(second);
  });
  seams.settled$.subscribe((settled) => {
    const { row, operation, sentOn } = settled.call;
    const own = holders.get(row);
    if (!own?.size || operation.kind === 'read') return;
    const saved = settled.answer && { before: sentOn ?? settled.before, after: savedBy(settled) };
    const writes = writesOf(row, baseOf);
    for (const { onSettled } of [...own]) onSettled(writes, saved);
  });

  return (row, onSettled) => {
    const holder = { row, onSettled };
    add(holder);
    return {
      read: () => writesOf(holder.row, baseOf),
      release: () => {
        const { row } = holder;
        if (holders.get(row)?.delete(holder) && table.find(row.currentId) === row) table.sweep(row);
      },
    };
  };
}
