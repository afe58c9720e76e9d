import { describe } from './describe';
import { isPeriod, isTime, LONGEST_TIMER, PERIOD, TIME } from './milliseconds';
import { STRATEGIES } from './strategy';

/** A test of an option's value, and the words that finish "must be …". */
type Rule = readonly [test: (value: unknown) => boolean, expected: string];

type Rules = typeof rules;

function oneOf(...allowed: readonly unknown[]): Rule {
  return [(value) => allowed.includes(value), `one of ${allowed.map(describe).join(', ')}`];
}

const rules = {
  oneOf,
  nested,
  retry,
  scheduler,
  poll,
  any: [() => true, ''] as Rule,
  boolean: [(value) => typeof value === 'boolean', 'true or false'] as Rule,
  function: [(value) => typeof value === 'function', 'a function'] as Rule,
  time: [isTime, TIME] as Rule,
  period: [isPeriod, PERIOD] as Rule,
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
  return [(value) => (checkOptions(owner, value, () => known, required), true), ''];
}

function retry(owner: string): Rule {
  const { amount, period, time } = rules;
  const [isOptions] = nested(
    `${owner}, retry`,
    { count: amount, delay: period, maxDelay: period, maxRetryAfter: time, when: rules.function },
    ['count'],
  );
  return [
    (value) => (typeof value === 'object' ? isOptions(value) : amount[0](value)),
    `${amount[1]}, or { count, … }`,
  ];
}

function scheduler(owner: string): Record<string, Rule> {
  return {
    concurrency: rules.size,
    rate: nested(`${owner}, rate`, { limit: rules.count, per: rules.period }, ['limit', 'per']),
    gap: rules.time,
    maxQueue: rules.amount,
    overflow: oneOf('reject', 'dropOldest', 'dropNewest'),
  };
}

// A number small enough to be a duration would mean January 1970, and a poll that never asks.
const moment: Rule = [
  (value) =>
    value instanceof Date
      ? !Number.isNaN(+value)
      : typeof value === 'number' && value > LONGEST_TIMER,
  'a moment, not a duration: a valid Date, or a time such as Date.now() + 60_000',
];

/** `varying` is the rule for an interval that is not a fixed number. */
function poll([isVarying, varying]: Rule): Record<string, Rule> {
  return {
    interval: [(value) => isPeriod(value) || isVarying(value), `${PERIOD}, or ${varying}`],
    rhythm: oneOf('beat', 'pause', 'spaced'),
    until: rules.function,
    deadline: moment,
  };
}

/**
 * Throws, naming the option and what it should be, unless `options` follows `known`.
 *
 * Call it under `if (typeof ngDevMode === 'undefined' || ngDevMode)`, written out in place, since a
 * bundler does not see through a shared constant. A production build then drops this whole file.
 */
export function checkOptions(
  owner: string,
  options: unknown,
  known: (rules: Rules) => Record<string, Rule>,
  required: readonly string[] = [],
): void {
  if (typeof options !== 'object' || !options) {
    throw new TypeError(
      `${owner}: the options must be an object, but got ${describe(options)}. (request-store)`,
    );
  }
  const ruleOf = known(rules);
  for (const name of [...required, ...Object.keys(options)]) {
    if (!Object.hasOwn(ruleOf, name)) {
      const names = Object.keys(ruleOf).join(', ');
      throw new TypeError(
        `${owner}: there is no option "${name}". Use one of: ${names}. (request-store)`,
      );
    }
    const value = (options as Record<string, unknown>)[name];
    const [test, expected] = ruleOf[name];
    if ((value !== undefined || required.includes(name)) && !test(value)) {
      throw new TypeError(
        `${owner}: "${name}" must be ${expected}, but got ${describe(value)}. (request-store)`,
      );
    }
  }
}
