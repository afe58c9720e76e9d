import type {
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
