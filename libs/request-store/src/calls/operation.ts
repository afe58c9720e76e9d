import type { RetryOptions, Strategy } from 'request-store/rx';
import type { Fields } from '../rows/values';
import type { Kind } from '../rows/work';
import type { OperationDefinition, RequestContext, Throttle } from './define';

/** An operation as the core sees it: with its defaults, and without its types. */
export interface Operation {
  readonly name: string;
  readonly kind: Kind;
  readonly request: (input: Fields, context: RequestContext<Fields>) => unknown;
  readonly strategy: Strategy;
  readonly optimistic?: boolean | ((input: Fields, entity: Fields) => Fields);
  readonly onError?: 'rollback' | 'keep';
  readonly patch?: (answer: unknown) => Fields;
  readonly partial?: boolean;
  readonly deep?: boolean;
  readonly at?: 'start' | 'end';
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

export function toOperation(
  name: string,
  { kind, options: given }: OperationDefinition<unknown, unknown>,
): Operation {
  const options = given as Partial<Operation> & Pick<Operation, 'request'>;
  return {
    ...options,
    name,
    kind,
    optimistic: options.optimistic ?? (kind === 'create' || kind === 'update'),
    idempotent: options.idempotent ?? (kind !== 'create' && kind !== 'action'),
    isShared: kind === 'read' && !options.strategy,
    strategy: options.strategy ?? DEFAULT_STRATEGY[kind],
  };
}
