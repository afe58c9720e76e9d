// Checks of a programmer's mistakes. A production build leaves this file out.
import { ɵcheckOptions as checkOptions } from 'request-store/rx';
import type { Kind } from '../rows/work';
import type { OperationDefinition, Throttle } from './define';
import { type Operation, toOperation } from './operation';

type RulesOf = Parameters<typeof checkOptions>[2];
type Known = ReturnType<RulesOf>;

function rulesOf(kind: Kind, owner: string, rules: Parameters<RulesOf>[0]): Known {
  const { boolean, function: func, nested, period, size, strategy, time } = rules;
  const isEvent = (event: unknown): boolean => typeof event === 'function' && 'type' in event;
  const [isThrottle] = nested(
    `${owner}, throttle`,
    { interval: period, leading: boolean, trailing: boolean },
    ['interval'],
  );
  const onRow: Known = {
    strategy,
    debounce: time,
    throttle: [
      (value) => (typeof value === 'object' ? isThrottle(value) : time[0](value)),
      `${time[1]}, or { interval, … }`,
    ],
  };
  const write = { optimistic: boolean, invalidate: boolean };
  const onError = rules.oneOf('rollback', 'keep');
  const own: Record<Kind, Known> = {
    create: { ...write, onError, at: rules.oneOf('start', 'end'), idempotent: boolean },
    update: { ...onRow, ...write, onError, deep: boolean },
    delete: { ...onRow, ...write },
    action: { ...onRow, ...write, optimistic: func, onError, idempotent: boolean, patch: func },
    read: {
      ...onRow,
      patch: func,
      afterLoad: nested(`${owner}, afterLoad`, { concurrency: size }, ['concurrency']),
    },
  };
  return {
    request: func,
    on: [(value) => [value].flat().every(isEvent), 'an NgRx event creator or an array of them'],
    timeout: period,
    retry: rules.retry(owner),
    delay: time,
    skip: func,
    partial: boolean,
    ...own[kind],
  };
}

/** Says what is wrong with options that are each right by themselves. */
function conflictIn({
  kind,
  debounce,
  throttle,
  delay,
  onError,
  optimistic,
}: Operation): string | undefined {
  const { leading, trailing } = typeof throttle === 'object' ? throttle : ({} as Throttle);
  if ([debounce, throttle, delay].filter(Boolean).length > 1)
    return '"debounce", "throttle" and "delay" exclude each other. Keep one.';
  if (trailing === false && kind === 'update')
    return 'a throttle without a trailing call would drop the last edit. Remove "trailing".';
  if (trailing === false && leading === false)
    return 'this throttle would send nothing. Turn "leading" or "trailing" on.';
  if (onError === 'keep' && !optimistic)
    return 'onError "keep" has no change to keep. Set "optimistic", or remove it.';
  return undefined;
}

export function checkOperation(
  name: string,
  definition: OperationDefinition<unknown, unknown> | undefined,
): void {
  if (!definition || !['create', 'update', 'delete', 'action', 'read'].includes(definition.kind)) {
    throw new TypeError(
      `withEntityRequests: "${name}" is not an operation. Wrap it, as in define.action({ request }). (request-store)`,
    );
  }
  const owner = `Operation "${name}"`;
  const { kind, options } = definition;
  checkOptions(owner, options, (rules) => rulesOf(kind, owner, rules), ['request']);
  const conflict = conflictIn(toOperation(name, definition));
  if (conflict) throw new TypeError(`${owner}: ${conflict} (request-store)`);
}
