/** The store broke a guarantee, by its number in docs/guarantees.md. */
export class Violation extends Error {
  constructor(guarantee: number, what: string) {
    super(`Guarantee ${guarantee}: ${what}`);
  }
}

export function demand(condition: unknown, guarantee: number, what: string): asserts condition {
  if (!condition) throw new Violation(guarantee, what);
}

export function demandEqual(
  actual: unknown,
  expected: unknown,
  guarantee: number,
  what: string,
): void {
  if (isSame(actual, expected)) return;
  throw new Violation(
    guarantee,
    `${what} is ${JSON.stringify(actual)}, but should be ${JSON.stringify(expected)}`,
  );
}

function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  const names = Object.keys(a) as (keyof object)[];
  return names.length === Object.keys(b).length && names.every((name) => isSame(a[name], b[name]));
}
