import { median, rounded, table } from './figures';

export type Bound = { readonly atLeast: number } | { readonly atMost: number };

/** A row of the table of results. */
export interface Figure {
  /** Finds its row in docs/performance.md. */
  readonly name: string;
  /** NaN if a subject that it needs was left out. */
  readonly value: number;
  readonly format: (value: number) => string;
  /** Shown in place of the formatted value. */
  readonly text?: string;
  readonly must?: Bound;
  readonly aim?: Bound;
  /** Missing this fails the command. Never set for a time. */
  readonly limit?: Bound;
}

export const times = (value: number): string => `${rounded(value)}×`;

export const meets = (value: number, bound: Bound): boolean =>
  'atLeast' in bound ? value >= bound.atLeast : value <= bound.atMost;

/** The median of some samples, shown with their scatter. */
export function sampled(
  name: string,
  samples: readonly number[],
  show: (samples: readonly number[]) => string,
): Figure {
  return { name, value: median(samples), format: rounded, text: show(samples) };
}

/** The cells of each figure that was measured. */
export function cellsOf(figures: readonly Figure[]): string[][] {
  return figures
    .filter(({ value }) => !Number.isNaN(value))
    .map(({ name, value, format, text, must, aim }) => {
      const verdict = (bound?: Bound): string => {
        if (!bound) return '';
        const limit =
          'atLeast' in bound ? `≥ ${format(bound.atLeast)}` : `≤ ${format(bound.atMost)}`;
        return `${limit}: ${meets(value, bound) ? 'met' : '**missed**'}`;
      };
      return [name, text ?? format(value), verdict(must), verdict(aim)];
    });
}

export const resultTable = (figures: readonly Figure[]): string =>
  table(['Measure', 'Result', 'Must', 'Aim'], cellsOf(figures));
