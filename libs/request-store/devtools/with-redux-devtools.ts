import {
  type EmptyFeatureResult,
  type SignalStoreFeature,
  type SignalStoreFeatureResult,
  withProps,
} from '@ngrx/signals';
import { connectStore, type ReduxExtension } from './redux-connection';
import type { WatchedStore } from './store-snapshot';

declare const ngDevMode: unknown;

/** As a `this`, it puts the error on the feature's own line. */
type NeedsRows<Input> = {
  present: unknown;
  missing: 'Add withRequestEntities<YourEntity>() before this feature. (request-store)';
}[Input extends { props: { rows: unknown; events$: unknown } } ? 'present' : 'missing'];

/**
 * Shows the store's rows and events in Redux DevTools, in development. Put it last.
 *
 * @example
 * signalStore(withRequestEntities<Todo>(), withReduxDevtools('Todos'));
 */
export function withReduxDevtools<
  Input extends SignalStoreFeatureResult = EmptyFeatureResult & {
    props: { rows: unknown; events$: unknown };
  },
>(this: NeedsRows<Input>, name: string): SignalStoreFeature<Input, EmptyFeatureResult>;
export function withReduxDevtools(name: string): unknown {
  // Not a hook: it must be listening before any `onInit` dispatches.
  return withProps((store) => {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (!('events$' in store && 'rows' in store)) {
        throw new Error(
          'withReduxDevtools needs the rows of withRequestEntities. Add withRequestEntities<YourEntity>() before it. (request-store)',
        );
      }
      const page = globalThis as { __REDUX_DEVTOOLS_EXTENSION__?: ReduxExtension };
      const extension = page.__REDUX_DEVTOOLS_EXTENSION__;
      if (extension) connectStore(extension, name, store as unknown as WatchedStore);
    }
    return {};
  });
}
