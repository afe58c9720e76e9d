import { inject, InjectionToken, isSignal, type Provider, type Signal } from '@angular/core';
import {
  type EmptyFeatureResult,
  type SignalStoreFeature,
  signalStoreFeature,
  withFeature,
  withMethods,
  withProps,
} from '@ngrx/signals';
import {
  ɵattachOutbox as attachOutbox,
  type ɵOutboxOptions as OutboxOptions,
  type ɵOutboxState as OutboxState,
  type ɵOutboxStorage as OutboxStorage,
} from 'request-store';
import { ɵcheckOptions as checkOptions } from 'request-store/rx';
import { indexedDbStorage } from './indexed-db';

declare const ngDevMode: unknown;

const STORAGE = new InjectionToken<OutboxStorage>('request-store outbox', {
  factory: () => indexedDbStorage,
});

/** What `withOutbox` adds to a store. */
export interface OutboxFeature {
  state: EmptyFeatureResult['state'];
  props: { outbox: Signal<OutboxState> };
  methods: {
    /** Resets the store, and removes the present owner's stored writes and lists, in all tabs. */
    eraseOutbox: () => Promise<void>;
  };
}

/** Puts the storage of `request-store/testing` in the place of IndexedDB. */
export function provideOutboxStorage(storage: OutboxStorage): Provider {
  return { provide: STORAGE, useValue: storage };
}

/**
 * Stores the writes of a store before they are sent, so that they outlive the page, and shares
 * them between tabs. Add it after the store's operations.
 *
 * @example
 * withOutbox({ name: 'todos', owner: () => inject(Auth).userId });
 */
export function withOutbox(
  options: OutboxOptions,
): SignalStoreFeature<
  EmptyFeatureResult & { props: { readonly _requestStore: unknown } },
  OutboxFeature
>;
export function withOutbox(options: OutboxOptions): unknown {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    checkOptions(
      'withOutbox',
      options,
      (rules) => ({
        name: [(value) => typeof value === 'string' && !!value, `a text, such as 'todos'`],
        owner: [
          (value) => typeof value === 'function' && !isSignal(value),
          'a function that returns a signal, as in () => inject(Auth).userId',
        ],
        rows: rules.boolean,
        version: rules.count,
        migrate: rules.function,
      }),
      ['name'],
    );
  }
  return withFeature((store) => {
    const { outbox, eraseOutbox } = attachOutbox(store, options, inject(STORAGE));
    return signalStoreFeature(
      withProps(() => ({ outbox })),
      withMethods(() => ({ eraseOutbox })),
    );
  });
}
