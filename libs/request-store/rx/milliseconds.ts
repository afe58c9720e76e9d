/** `setTimeout` fires at once for anything longer. */
export const LONGEST_TIMER = 2_147_483_647;

export const TIME = 'a number of milliseconds from 0 to 2147483647';

export function isTime(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value <= LONGEST_TIMER;
}

export const PERIOD = 'a number of milliseconds above 0, up to 2147483647';

export function isPeriod(value: unknown): boolean {
  return isTime(value) && value > 0;
}
