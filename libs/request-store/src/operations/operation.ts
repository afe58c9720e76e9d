import {
  type Strategy,
  ɵcheckOptions as checkOptions,
  type ɵRule as Rule,
  ɵrules as rules,
} from 'request-store/rx';
import type { Fields, Kind } from '../rows/row-state';
import type { OperationDefinition, RequestContext } from './define';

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
  const isEvent = (event: unknown): boolean => typeof event === 'function' && 'type' in event;
  const on: Rule = [
    (value) => [value].flat().every(isEvent),
    'an NgRx event creator or an array of them',
  ];
  const strategy = rules.strategy;
  const optimistic = rules.boolean;
  const onError = rules.oneOf('rollback', 'keep');
  const patch = rules.function;
  const own: Record<Kind, Record<string, Rule>> = {
    create: { optimistic, onError },
    update: { strategy, optimistic, onError },
    delete: { strategy, optimistic },
    action: { strategy, optimistic: rules.function, onError, patch },
    read: {
      strategy,
      patch,
      afterLoad: rules.nested(`${owner}, afterLoad`, { concurrency: rules.size }, ['concurrency']),
    },
  };
  return {
    request: rules.function,
    on,
    timeout: rules.period,
    ...own[kind],
    ...(kind !== 'read' && { invalidate: rules.boolean }),
  };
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
  const optimistic = options.optimistic ?? (kind === 'create' || kind === 'update');
  if (options.onError === 'keep' && !optimistic) {
    throw new TypeError(
      `${owner}: onError "keep" has no change to keep. Set "optimistic", or remove it.`,
    );
  }
  return {
    ...options,
    name,
    kind,
    optimistic,
    isShared: kind === 'read' && !options.strategy,
    strategy: options.strategy ?? DEFAULT_STRATEGY[kind],
  };
}
