import type { Entry } from './history';

/** The most milliseconds drawn between two events, with a dispatch open and with none. */
export const MAX_BUSY = 10_000;
const MAX_IDLE = 200;

const MIN_LENGTH = 2000;

export interface TimeAxis {
  /** Where the time of an event, or `now`, lies: from 0 to 100. */
  readonly place: (time: number) => number;
  /** The places where time was left out. */
  readonly cuts: readonly number[];
  /** The milliseconds that the whole width stands for. */
  readonly length: number;
}

/** Leaves out quiet stretches, which would otherwise squeeze every bar to a line. */
export function timeAxis(entries: readonly Entry[], now: number): TimeAxis {
  const opened = new Map<number, number>();
  const note = (time: number, change: number): unknown =>
    opened.set(time, (opened.get(time) ?? 0) + change);
  for (const { spans, outcome, seenAt } of entries) {
    spans.forEach(({ from }, index) => note(from, index ? 0 : 1));
    note(outcome ? seenAt : now, -1);
  }

  const offsets = new Map<number, number>();
  const cuts: number[] = [];
  let [offset, open] = [0, 0];
  [...opened]
    .sort(([a], [b]) => a - b)
    .forEach(([time, change], index, all) => {
      const gap = index ? time - all[index - 1][0] : 0;
      const drawn = Math.min(gap, open ? MAX_BUSY : MAX_IDLE);
      if (drawn < gap) cuts.push(offset + drawn / 2);
      offsets.set(time, (offset += drawn));
      open += change;
    });

  const length = Math.max(offset, MIN_LENGTH);
  return {
    place: (time) => (100 * (offsets.get(time) ?? offset)) / length,
    cuts: cuts.map((cut) => (100 * cut) / length),
    length,
  };
}
