export const strategies = ['latest', 'concat', 'exhaust', 'switch', 'merge', 'toggle'] as const;

export type StrategyName = (typeof strategies)[number];

/** A name as it is typed, saved at each key. */
export const burst = ['L', 'La', 'Lam', 'Lamp'];

/** Milliseconds between two keys. */
export const keyGap = 200;

/** Milliseconds before the server applies the burst's first edit, and any other. */
export const firstDelay = 2000;
export const otherDelay = 300;

/** Each strategy edits a row of its own. */
export interface RaceRow {
  id: StrategyName;
  name: string;
}

/** The names that the server saved for each row, in the order that it saved them. */
export type RaceLog = Partial<Record<StrategyName, string[]>>;
