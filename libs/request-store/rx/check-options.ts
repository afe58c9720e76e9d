import { STRATEGIES } from './strategy';

/** A test of an option's value, and the words that finish "must be …". */
export type Rule = readonly [test: (value: unknown) => boolean, expected: string];

/** `setTimeout` fires at once for anything longer. */
export const LONGEST_TIMER = 2_147_483_647;

function oneOf(...allowed: readonly unknown[]): Rule {
  return [(value) => allowed.includes(value), `one of ${allowed.map(describe).join(', ')}`];
}

const isTime = (value: unknown): value is number =>
  typeof value === 'number' && value >= 0 && value <= LONGEST_TIMER;

export const rules = {
  oneOf,
  nested,
  any: [() => true, ''] as Rule,
  boolean: [(value) => typeof value === 'boolean', 'true or false'] as Rule,
  function: [(value) => typeof value === 'function', 'a function'] as Rule,
  time: [isTime, 'a number of milliseconds from 0 to 2147483647'] as Rule,
  period: [
    (value) => isTime(value) && value > 0,
    'a number of milliseconds above 0, up to 2147483647',
  ] as Rule,
  size: [
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
    'a whole number of 1 or more',
  ] as Rule,
  count: [
    (value) => Number.isInteger(value) && (value as number) > 0,
    'a whole number of 1 or more',
  ] as Rule,
  amount: [
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
    'a whole number of 0 or more',
  ] as Rule,
  strategy: /* @__PURE__ */ ((): Rule => oneOf(...STRATEGIES))(),
};

/** A rule for an option that is itself an object of options. A wrong one throws its own error. */
function nested(
  owner: string,
  known: Readonly<Record<string, Rule>>,
  required: readonly string[] = [],
): Rule {
  return [(value) => (checkOptions(owner, value, known, required), true), ''];
}

/** A short account of any value, for error messages. */
export function describe(value: unknown): string {
  if (typeof value === 'string') {
    const text = JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
    return /^\s*</.test(value) ? `an HTML page (${text})` : text;
  }
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object' || !value) return String(value);
  return `an object with keys [${Object.keys(value).slice(0, 8).join(', ')}]`;
}

/** Throws, naming the option and what it should be, unless `options` follows `known`. */
export function checkOptions(
  owner: string,
  options: unknown,
  known: Readonly<Record<string, Rule>>,
  required: readonly string[] = [],
): void {
  if (typeof options !== 'object' || !options) {
    throw new TypeError(`${owner}: the options must be an object, but got ${describe(options)}.`);
  }
  for (const name of [...required, ...Object.keys(options)]) {
    if (!Object.hasOwn(known, name)) {
      const names = Object.keys(known).join(', ');
      throw new TypeError(`${owner}: there is no option "${name}". Use one of: ${names}.`);
    }
    const value = (options as Record<string, unknown>)[name];
    const [test, expected] = known[name];
    if ((value !== undefined || required.includes(name)) && !test(value)) {
      throw new TypeError(`${owner}: "${name}" must be ${expected}, but got ${describe(value)}.`);
    }
  }
}
