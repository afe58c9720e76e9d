import {
  type RetryOptions,
  ɵretryRule as retryRule,
  type Strategy,
  ɵcheckOptions as checkOptions,
  type ɵRule as Rule,
  ɵrules as rules,
} from 'request-store/rx';
import type { Fields, Kind } from '../rows/row-state';
import type { OperationDefinition, RequestContext, Throttle } from './define';

/** An operation as the pipeline sees it: checked, with its defaults, and without its types. */
export interface Operation {
  readonly name: string;
  readonly kind: Kind;
  readonly request: (input: Fields, context: RequestContext<Fields>) => unknown;
  readonly strategy: Strategy;
  readonly optimistic?: boolean | ((input: Fields, entity: Fields) => Fields);
  readonly onError?: 'rollback' | 'keep';
  readonly patch?: (answer: unknown) => Fields;
  readonly timeout?: number;
  readonly on?: unknown;
  readonly retry?: number | RetryOptions;
  readonly idempotent: boolean;
  readonly debounce?: number;
  readonly throttle?: number | Throttle;
  readonly delay?: number;
  readonly skip?: (input: Fields, entity: Fields | undefined) => boolean;
  readonly invalidate?: boolean;
  readonly afterLoad?: { readonly concurrency: number };
  /** Equal reads share a request, unless a strategy was chosen for them. */
  readonly isShared: boolean;
}

const DEFAULT_STRATEGY: Record<Kind, Strategy> = {
  create: 'concat',
  update: 'latest',
  delete: 'exhaust',
  action: 'concat',
  read: 'switch',
};

function rulesOf(kind: Kind, owner: string): Record<string, Rule> {
  const { boolean, function: func, nested, period, size, strategy, time } = rules;
  const isEvent = (event: unknown): boolean => typeof event === 'function' && 'type' in event;
  const [isThrottle] = nested(
    `${owner}, throttle`,
    { interval: period, leading: boolean, trailing: boolean },
    ['interval'],
  );
  const throttle: Rule = [
    (value) => (typeof value === 'object' ? isThrottle(value) : time[0](value)),
    `${time[1]}, or { interval, … }`,
  ];
  const onRow = { strategy, debounce: time, throttle };
  const write = { optimistic: boolean, invalidate: boolean };
  const onError = rules.oneOf('rollback', 'keep');
  const own: Record<Kind, Record<string, Rule>> = {
    create: { ...write, onError, idempotent: boolean },
    update: { ...onRow, ...write, onError },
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
    retry: retryRule(owner),
    delay: time,
    skip: func,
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

export function toOperation(
  name: string,
  definition: OperationDefinition<unknown, unknown> | undefined,
): Operation {
  if (!definition || !Object.hasOwn(DEFAULT_STRATEGY, definition.kind)) {
    throw new TypeError(
      `withEntityRequests: "${name}" is not an operation. Wrap it, as in define.action({ request }).`,
    );
  }
  const { kind } = definition;
  const owner = `Operation "${name}"`;
  checkOptions(owner, definition.options, rulesOf(kind, owner), ['request']);
  const options = definition.options as Partial<Operation> & Pick<Operation, 'request'>;
  const strategy = options.strategy ?? DEFAULT_STRATEGY[kind];
  const operation: Operation = {
    ...options,
    name,
    kind,
    optimistic: options.optimistic ?? (kind === 'create' || kind === 'update'),
    idempotent: options.idempotent ?? (kind !== 'create' && kind !== 'action'),
    isShared: kind === 'read' && !options.strategy,
    strategy,
  };
  const conflict = conflictIn(operation);
  if (conflict) throw new TypeError(`${owner}: ${conflict}`);
  return operation;
}
