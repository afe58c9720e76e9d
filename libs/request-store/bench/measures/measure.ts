import type { Run } from '../interleave';
import type { SubjectKey } from '../subjects/names';
import type { Figure } from '../results';

export interface Context {
  readonly run: Run;
  readonly subjects: readonly SubjectKey[];
  /** The folder of the built package. */
  readonly directory: string;
}

export type Measure = (context: Context) => Promise<{ table: string; figures: Figure[] }>;
