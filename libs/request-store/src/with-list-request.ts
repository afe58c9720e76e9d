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
import { ɵcheckOptions as checkOptions, ɵrules as rules } from 'request-store/rx';
import { type ListContext, ListLoader, type ListSettings } from './list/list-loader';
import type { Page } from './list/page';
import { checkNames, type Core, dispatcherOf, type StoreOf } from './operations/core';
import { type Following, methodOf, type Source } from './operations/follow';
import type { Outcome } from './operations/outcome';
import type { Requested } from './operations/send';
import type { Status } from './rows/status';

export interface ListOptions<Entity, Query> {
  readonly request: (
    query: Query,
    context: ListContext,
  ) => Requested<readonly Entity[] | Page<Entity>>;
  /** Milliseconds after which a try is aborted and fails with a `TimeoutError`. */
  readonly timeout?: number;
}

/** What `withListRequest` adds to a store. */
export interface ListRequestFeature<Query> {
  state: EmptyFeatureResult['state'];
  props: {
    listStatus: Signal<Status>;
    /** The server's total, adjusted for rows created and deleted since; else the number of rows. */
    total: Signal<number>;
  };
  methods: {
    load: {
      /** Loads each query of a signal or an Observable. */
      (queries: Source<Query>, config?: { injector?: Injector }): Following;
      (query: Query): Promise<Outcome>;
    };
    /** Loads the current query again. */
    reload: () => Promise<Outcome>;
  };
}

/**
 * Fills the table from a list request. The factory runs in an injection context.
 *
 * @example
 * withListRequest((store, api = inject(TodoApi)) => ({
 *   request: (query: TodoQuery) => api.list(query),
 * }));
 */
export function withListRequest<
  Input extends SignalStoreFeatureResult & { props: Core<unknown, unknown> },
  Query = void,
>(
  factory: (store: StoreOf<Input>) => ListOptions<Input['props']['_requestStore']['entity'], Query>,
): SignalStoreFeature<Input, ListRequestFeature<Query>>;
export function withListRequest(factory: (store: never) => object): unknown {
  return withFeature((store) => {
    const { pipeline } = dispatcherOf(store, 'withListRequest');
    const options = factory(store as never);
    checkOptions('withListRequest', options, { request: rules.function, timeout: rules.period }, [
      'request',
    ]);
    const loader = new ListLoader(pipeline, options as ListSettings);
    pipeline.invalidateList = () => void loader.reload();
    const props = {
      listStatus: loader.status.asReadonly(),
      total: pipeline.table.membership.total,
    };
    const methods = {
      load: methodOf((query) => loader.load(query)),
      reload: (): Promise<Outcome> => untracked(() => loader.reload()),
    };
    checkNames(store, { ...props, ...methods }, 'withListRequest');
    return signalStoreFeature(
      withProps(() => props),
      withMethods(() => methods),
    );
  });
}
