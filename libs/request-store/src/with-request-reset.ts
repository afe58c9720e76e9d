import { isSignal, type Signal, untracked } from '@angular/core';
import {
  type EmptyFeatureResult,
  type SignalStoreFeature,
  type SignalStoreFeatureResult,
  withMethods,
} from '@ngrx/signals';
import { ɵdescribe as describe } from 'request-store/rx';
import { checkOwners, followOwner, reset } from './reset/reset';
import { type AnyEntities, checkNames, type NeedsEntities, partsOf } from './store/core';

declare const ngDevMode: unknown;

/** What `withRequestReset` adds to a store. */
export interface RequestResetFeature {
  state: EmptyFeatureResult['state'];
  props: EmptyFeatureResult['props'];
  methods: {
    /** Drops all rows, lists and failures, and cancels all work. Live lists then load again. */
    reset: () => void;
  };
}

/**
 * Adds `reset()`. `owner` may inject, and gives a signal whose every change resets the store too.
 *
 * @example
 * signalStore(withRequestEntities<Todo>(), withRequestReset(() => inject(Auth).userId));
 */
export function withRequestReset<Input extends SignalStoreFeatureResult = AnyEntities>(
  this: NeedsEntities<Input>,
  owner?: () => Signal<unknown>,
): SignalStoreFeature<Input, RequestResetFeature>;
export function withRequestReset(owner?: () => Signal<unknown>): unknown {
  return withMethods((store) => {
    const parts = partsOf(store, 'withRequestReset');
    const methods = { reset: () => untracked(() => reset(parts)) };
    const signal = owner?.();
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      checkNames(store, methods, 'withRequestReset');
      if (owner) checkOwners(parts, 'an owner');
    }
    // Checked in production too: with no signal to follow, one user would see another's rows.
    if (owner && (isSignal(owner) || typeof signal !== 'function')) {
      throw new TypeError(
        `withRequestReset needs a function that returns a signal, as in () => inject(Auth).userId, but got ${describe(signal)} from it. (request-store)`,
      );
    }
    if (signal) followOwner(parts, signal);
    return methods;
  });
}
