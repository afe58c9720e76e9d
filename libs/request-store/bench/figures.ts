function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * share;
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

/** NaN when there are no values. */
export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const exact = (value: number): string => Math.round(value).toLocaleString('en-US');

export const rounded = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

/** The median, and the range of the middle half. */
export const spread = (values: readonly number[]): string =>
  `${rounded(median(values))} (${rounded(quantile(values, 0.25))}–${rounded(quantile(values, 0.75))})`;

/** The median of a few runs, and their whole range. */
export function range(values: readonly number[]): string {
  const [middle, least, most] = [0.5, 0, 1].map((share) => rounded(quantile(values, share)));
  return least === most ? middle : `${middle} (${least}–${most})`;
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}
