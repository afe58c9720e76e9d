import type {
  EmptyFeatureResult,
  Prettify,
  SignalStoreFeatureResult,
  StateSignals,
  WritableStateSource,
} from '@ngrx/signals';
import type { ListParts } from '../list/membership';

declare const ngDevMode: unknown;

/** How the features find the table and its types. NgRx hides `_` members from a store's users. */
export interface Core<Entity, Id> {
  readonly _requestStore: { readonly entity: Entity; readonly id: Id };
}

/** The entity and id types of the features before this one. */
export type TypesOf<Input extends SignalStoreFeatureResult> = (Input['props'] &
  Core<unknown, unknown>)['_requestStore'];

/** The input of a feature that is made outside any store. */
export type AnyEntities = SignalStoreFeatureResult & { props: Core<unknown, unknown> };

/**
 * The `this` of a feature that needs rows. A constraint on `Input` would be reported on
 * `signalStore(`. It is a lookup because a bare conditional type refuses a generic `Input`.
 */
export type NeedsEntities<Input> = {
  present: unknown;
  missing: 'Add withRequestEntities<YourEntity>() before this feature. (request-store)';
}[Input extends { props: Core<unknown, unknown> } ? 'present' : 'missing'];

/** The input of `withRequestEntities`: any store that has no rows yet. */
export type NoEntities = EmptyFeatureResult & {
  // `object` lets a store pass that has other props and not this one.
  props: object & {
    readonly _requestStore?: 'A store holds one kind of entity. Use two stores. (request-store)';
  };
};

/** What `_requestStore` really holds. */
export type StoreParts = ListParts;

export function partsOf(store: object, feature: string): StoreParts {
  const { _requestStore: parts } = store as { _requestStore?: StoreParts };
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (!parts) {
      throw new Error(
        `${feature} needs the rows of withRequestEntities. Add withRequestEntities<YourEntity>() before it. (request-store)`,
      );
    }
  }
  return parts as StoreParts;
}

/** Lets `partsOf` find the store behind a list or a view. */
export function withParts<T extends object>(handle: T, parts: StoreParts): T {
  return Object.defineProperty(handle, '_requestStore', { value: parts });
}

/** Call it under `ngDevMode`. */
export function checkNoEntities(store: object): void {
  if ('_requestStore' in store) {
    throw new Error(
      'withRequestEntities: this store already has its rows, and a store holds one kind of entity. Use two stores. (request-store)',
    );
  }
}

/** NgRx only warns when a member is replaced. Call it under `ngDevMode`. */
export function checkNames(store: object, members: object, feature: string): void {
  for (const name of Object.keys(members)) {
    if (Object.hasOwn(store, name)) {
      throw new Error(
        `${feature}: the store already has a member "${name}". Rename one of the two. (request-store)`,
      );
    }
  }
}

/** The members that a feature's factory sees. */
export type StoreOf<Input extends SignalStoreFeatureResult> = Prettify<
  StateSignals<Input['state']> &
    Input['props'] &
    Input['methods'] &
    WritableStateSource<Input['state']>
>;
