export const STRATEGIES: readonly Strategy[] = [
  'latest',
  'concat',
  'exhaust',
  'switch',
  'merge',
  'toggle',
];

/**
 * What a new call does while another runs for the same key.
 *
 * - `latest`: waits; adjacent waiting calls become one.
 * - `concat`: waits its turn.
 * - `exhaust`: is ignored.
 * - `switch`: aborts the running one.
 * - `merge`: runs beside it; the newest dispatch wins.
 * - `toggle`: cancels the running one and starts nothing.
 */
export type Strategy = 'latest' | 'concat' | 'exhaust' | 'switch' | 'merge' | 'toggle';
