import { type RetryOptions, type Strategy, ɵcheckOptions as checkOptions } from 'request-store/rx';
import type { HttpAnswer } from '../calls/define';
import type { AttemptContext, Requested } from '../calls/send';
import type { AlsoInferred } from './likely-query';
import type { Cursor, Page } from './page';

/** The second argument of the list's `request`. */
export interface ListContext extends AttemptContext {
  /** The numbered page to fetch, from 1. */
  readonly page: number;
  /** The `next` of the answer before, or undefined at the start. */
  readonly cursor: Cursor | undefined;
}

/** `LikelyQuery` says what `Seen` and `None` are for. */
export interface ListOptions<Entity, Query, Seen, None extends never[]> {
  readonly request: (
    query: Query & AlsoInferred<Seen>,
    context: ListContext,
    // TypeScript reads an annotated function early only if it has fewer parameters than this.
    ..._: []
  ) => Requested<readonly Entity[] | Page<Entity> | HttpAnswer>;
  /**
   * `true`: its entities hold only some fields, and are laid over the rows. `false`: they are whole.
   * Unset, an answer removes only fields that list answers have held.
   */
  readonly partial?: boolean;
  /** What a load does while another runs. The default is `switch`. */
  readonly strategy?: Strategy;
  /** Milliseconds after which a try is aborted and fails with a `TimeoutError`. */
  readonly timeout?: number;
  /** How many more tries may follow a passing error. Off by default. */
  readonly retry?: number | RetryOptions;
  /** Milliseconds for which a changed query must hold still before it is sent. */
  readonly debounce?:
    number | ((query: NoInfer<Seen>, previous: NoInfer<Seen> | undefined, ..._: None) => number);
  /** A query that is not worth sending. It empties the list and cancels the load in flight. */
  readonly skip?: (query: NoInfer<Seen>, ..._: None) => boolean;
  /** Milliseconds for which a remembered answer is shown without asking again. The default is 0. */
  readonly staleTime?: number;
  /** How many answers are remembered, the one on screen included. The default is 20. */
  readonly cacheSize?: number;
  /** When to read a stale list again. */
  readonly refreshOn?: readonly ('focus' | 'reconnect')[];
}

/** The options may be a service, which has methods of its own. */
type Method = (...parameters: never[]) => unknown;

/** Refuses a misspelt option. TypeScript looks for no excess fields in what a function returns. */
export type OnlyListOptions<Names extends PropertyKey> = {
  readonly [Name in Names]?: Name extends keyof ListSettings
    ? unknown
    : { 'withListRequest has no such option. (request-store)': Name } | Method;
};

export type ListSettings = ListOptions<unknown, unknown, unknown, []>;

/** Call it under `ngDevMode`. */
export function checkListOptions(options: unknown): void {
  const isTrigger = (value: unknown): boolean => value === 'focus' || value === 'reconnect';
  checkOptions(
    'withListRequest',
    options,
    (rules) => ({
      request: rules.function,
      strategy: rules.strategy,
      timeout: rules.period,
      retry: rules.retry('withListRequest'),
      debounce: [
        (value) => rules.time[0](value) || typeof value === 'function',
        `${rules.time[1]}, or a function`,
      ],
      skip: rules.function,
      partial: rules.boolean,
      staleTime: [
        (value) => typeof value === 'number' && value >= 0,
        'a number of milliseconds, 0 or more',
      ],
      cacheSize: rules.size,
      refreshOn: [
        (value) => Array.isArray(value) && value.every(isTrigger),
        'an array of "focus" and "reconnect"',
      ],
    }),
    ['request'],
  );
}
