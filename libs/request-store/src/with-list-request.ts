import { type Injector, type Signal, untracked } from '@angular/core';
import {
  type EmptyFeatureResult,
  type SignalStoreFeature,
  signalStoreFeature,
  type SignalStoreFeatureResult,
  withFeature,
  withMethods,
  withProps,
} from '@ngrx/signals';
import { isObservable, map, type Observable } from 'rxjs';
import type { AlsoInferred, LikelyQuery } from './list/likely-query';
import type { ListLoader } from './list/list-loader';
import { createLists } from './list/lists';
import { listsOf } from './list/lists-of';
import { awaitingDrafts } from './relations/list-queries';
import {
  checkListOptions,
  type ListOptions,
  type ListSettings,
  type OnlyListOptions,
} from './list/list-options';
import { onTriggers } from './list/refresh-triggers';
import {
  type AnyEntities,
  checkNames,
  type NeedsEntities,
  partsOf,
  type StoreOf,
  type TypesOf,
} from './store/core';
import { type Following, methodOf } from './store/follow';
import type { Outcome } from './calls/outcome';
import type { Status } from './rows/status';

declare const ngDevMode: unknown;

/** What `withListRequest` adds to a store. */
export interface ListRequestFeature<Query> {
  state: EmptyFeatureResult['state'];
  props: {
    listStatus: Signal<Status>;
    /** The server's total, adjusted for rows created and deleted since; else the number of rows. */
    total: Signal<number>;
    /** Whether the last answer named a `next` cursor. */
    hasMore: Signal<boolean>;
    /** The query and numbered page that are on screen, or on their way there. */
    listQuery: Signal<Query | undefined>;
    listPage: Signal<number>;
  };
  methods: {
    load: {
      /** Loads each query of a signal. Give `page` when a URL owns the page too. */
      (query: () => Query, config?: { injector?: Injector; page?: () => number }): Following;
      /** Loads each query of an Observable. */
      (queries: Observable<Query>, config?: { injector?: Injector }): Following;
      /** A changed query starts from the first page, unless `page` says otherwise. */
      (query: Query, config?: { page?: number }): Promise<Outcome<void>>;
    };
    /** Loads another numbered page of the current query. */
    loadPage: (page: number) => Promise<Outcome<void>>;
    /** Appends the page at the `next` cursor. */
    loadMore: () => Promise<Outcome<void>>;
    /** Fetches all the loaded pages again. It shares a fetch in flight that no write has outdated. */
    reload: () => Promise<Outcome<void>>;
    /** Puts a query's answer in the cache without showing it. */
    prefetch: (query: Query, config?: { page?: number }) => Promise<Outcome<void>>;
    /** Marks remembered answers as stale, and fetches the current one again if it is among them. */
    invalidate: (matches?: (query: Query) => boolean) => Promise<Outcome<void>>;
  };
}

/** With `partial: true`, a list may hold summaries. */
type Listed<Entity, IsPartial> = [IsPartial] extends [true] ? Partial<Entity> : Entity;

interface LoadConfig {
  readonly injector?: Injector;
  readonly page?: number | (() => number);
}

/**
 * Fills the table from a list request. The factory runs in an injection context.
 *
 * @example
 * withListRequest((store, api = inject(TodoApi)) => ({
 *   request: (query: TodoQuery, { page }) => api.list(query, page),
 * }));
 */
export function withListRequest<
  Input extends SignalStoreFeatureResult = AnyEntities,
  Query = void,
  Names extends PropertyKey = never,
  IsPartial extends boolean = false,
  // `This` stays `unknown` only where the type arguments are written out.
  This = unknown,
  Seen = unknown extends This ? Query : LikelyQuery<Input['props'], TypesOf<Input>['entity']>,
  None extends never[] = never[],
>(
  this: NeedsEntities<Input> & AlsoInferred<This>,
  factory: (
    store: StoreOf<Input>,
  ) => ListOptions<Listed<TypesOf<Input>['entity'], NoInfer<IsPartial>>, Query, Seen, None> &
    OnlyListOptions<Names> & { readonly partial?: IsPartial },
): SignalStoreFeature<
  Input,
  // Always the first. The second lets a declared result tell `Seen` too.
  [None] extends [never[]] ? ListRequestFeature<Query> : ListRequestFeature<Seen>
>;
export function withListRequest(factory: (store: never) => object): unknown {
  return withFeature((store) => {
    const parts = partsOf(store, 'withListRequest');
    const options = factory(store as never) as ListSettings;
    if (typeof ngDevMode === 'undefined' || ngDevMode) checkListOptions(options);
    const { table, activity, membership } = parts;
    const reload = (query: unknown): void => void lists.invalidate((other) => other === query);
    const { whenReady, eitherWay, areSame } = awaitingDrafts(reload);
    const lists = createLists(parts, options, whenReady);
    const loader = lists.open(membership);
    membership.markQuery = () => {
      const query = loader.current?.query;
      return loader.current && (() => areSame(query, loader.current?.query));
    };
    listsOf.set(parts, lists);
    onTriggers(options.refreshOn ?? [], () => lists.refreshIfStale());

    const { signals } = loader;
    const props = {
      listStatus: activity.synced(signals.status),
      total: activity.synced(() => membership.totalOf(membership.rows())),
      hasMore: activity.synced(signals.hasMore),
      listQuery: activity.synced(signals.query),
      listPage: activity.synced(signals.page),
    };
    const methods = {
      load: loadMethod(loader, () => table.trackClearing()),
      loadPage: (page: number) => untracked(() => loader.loadPage(page)),
      loadMore: () => untracked(() => loader.continue('loadMore')),
      reload: () => untracked(() => loader.continue('reload')),
      prefetch: (query: unknown, config?: { page?: number }) =>
        untracked(() => loader.prefetch(query, config?.page)),
      invalidate: (matches?: (query: unknown) => boolean) =>
        untracked(() => lists.invalidate(matches && eitherWay(matches))),
    };
    if (typeof ngDevMode === 'undefined' || ngDevMode)
      checkNames(store, { ...props, ...methods }, 'withListRequest');
    return signalStoreFeature(
      withProps(() => props),
      withMethods(() => methods),
    );
  });
}

function loadMethod(
  loader: ListLoader,
  track: () => void,
): (query?: unknown, config?: LoadConfig) => Promise<Outcome> | Following {
  type Pair = [query: unknown, page: number | undefined];
  const method = methodOf((pair) => loader.load(...(pair as Pair)), track);
  return (query, { injector, page } = {}) => {
    // Query and page are read together, so that a change of both makes one request.
    const pair = (value: unknown): Pair => [value, typeof page === 'function' ? page() : page];
    if (isObservable(query)) return method(query.pipe(map(pair)), { injector });
    return method(
      typeof query === 'function' ? () => pair(query()) : untracked(() => pair(query)),
      { injector },
    );
  };
}
