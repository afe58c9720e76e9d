import { closedSpans, type Entry, type Phase, stateOf } from './history';
import type { TimeAxis } from './time-axis';

export interface Bar {
  readonly entry: Entry;
  readonly label: string;
  /** Percentages of the axis. */
  readonly left: number;
  readonly width: number;
  /** Bars that overlap in time go on different levels. */
  readonly level: number;
  readonly parts: readonly { readonly phase: Phase; readonly share: number }[];
}

export interface Lane {
  /** The row's id. Undefined for the list. */
  readonly id: string | undefined;
  /** The entry with the row's last event, and so with its newest values. */
  readonly newest: Entry;
  readonly bars: readonly Bar[];
}

/** The percentage of the axis that is kept free after a bar, for its mark. */
const MARK_ROOM = 3;

/** One lane a row, in the order of their first dispatches. `entries` are in the history's order. */
export function toLanes(entries: readonly Entry[], axis: TimeAxis, now: number): Lane[] {
  // A created row changes its id and keeps its key. A row that is loaded anew does the opposite.
  const ids = new Map(entries.map(({ key, id }) => [key, id?.toString()]));
  const rows = new Map<string | undefined, Entry[]>();
  for (const entry of entries) {
    const id = ids.get(entry.key);
    rows.set(id, [...(rows.get(id) ?? []), entry]);
  }
  return [...rows]
    .map(([id, own]) => ({ id, newest: own[own.length - 1], bars: toBars(own, axis, now) }))
    .sort((a, b) => a.bars[0].entry.dispatch - b.bars[0].entry.dispatch);
}

function toBars(entries: readonly Entry[], { place }: TimeAxis, now: number): Bar[] {
  const freeFrom: number[] = [];
  return [...entries]
    .sort((a, b) => a.dispatch - b.dispatch)
    .map((entry) => {
      const spans = closedSpans(entry, now);
      const left = place(spans[0].from);
      const width = place(spans[spans.length - 1].to) - left;
      const free = freeFrom.findIndex((from) => from <= left);
      const level = free < 0 ? freeFrom.length : free;
      freeFrom[level] = left + width + MARK_ROOM;
      const parts = spans.map(({ phase, from, to }) => ({
        phase,
        share: width && (100 * (place(to) - place(from))) / width,
      }));
      return {
        entry,
        label: `${entry.operation}${entry.isRestored ? ' (restored)' : ''}, ${stateOf(entry)}`,
        left,
        width,
        level,
        parts,
      };
    });
}
