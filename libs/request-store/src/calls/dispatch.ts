import type { Outcome } from './outcome';

/** One use of a store's method, from then to its outcome. */
export interface Dispatch {
  /** When it was made, on the table's clock; unique. */
  readonly order: number;
  readonly operation: string;
  readonly input: unknown;
  /** It stands for one that an earlier page or another tab made. */
  readonly isRestored?: boolean;
  /** For an update that stands for several, as a retry of merged ones does: the paths of each. */
  parts?: readonly string[][];
  /** How it ends whatever its call makes of it, as when some of its fields have failed in another. */
  outcome?: Outcome;
  readonly resolve: (outcome: Outcome) => void;
}
