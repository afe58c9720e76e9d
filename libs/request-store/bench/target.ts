import { rounded, table } from './figures';

export type Bound = { readonly atLeast: number } | { readonly atMost: number };

export interface Target {
  readonly name: string;
  /** NaN if a subject that it needs was left out. */
  readonly value: number;
  readonly format: (value: number) => string;
  readonly must?: Bound;
  readonly aim?: Bound;
  /** Whether missing `must` fails the command. Never set for a time. */
  readonly isEnforced?: boolean;
}

export const times = (value: number): string => `${rounded(value)}×`;

export const meets = (value: number, bound: Bound): boolean =>
  'atLeast' in bound ? value >= bound.atLeast : value <= bound.atMost;

export function targetTable(targets: readonly Target[]): string {
  const rows = targets
    .filter(({ value }) => !Number.isNaN(value))
    .map(({ name, value, format, must, aim }) => {
      const verdict = (bound?: Bound): string => {
        if (!bound) return '';
        const limit =
          'atLeast' in bound ? `≥ ${format(bound.atLeast)}` : `≤ ${format(bound.atMost)}`;
        return `${limit}: ${meets(value, bound) ? 'met' : '**missed**'}`;
      };
      return [name, format(value), verdict(must), verdict(aim)];
    });
  return table(['Target', 'Measured', 'Must', 'Aim'], rows);
}
