import type {
  Prettify,
  SignalStoreFeatureResult,
  StateSignals,
  WritableStateSource,
} from '@ngrx/signals';
import type { Dispatcher } from './dispatcher';

/** How the features find the table and its types. NgRx hides `_` members from a store's users. */
export interface Core<Entity, Id> {
  readonly _requestStore: { readonly entity: Entity; readonly id: Id };
}

export function coreProps(dispatcher: Dispatcher): object {
  return { _requestStore: dispatcher };
}

export function dispatcherOf(store: object, feature: string): Dispatcher {
  const { _requestStore: dispatcher } = store as { _requestStore?: Dispatcher };
  if (dispatcher) return dispatcher;
  throw new Error(
    `${feature} needs the rows of withRequestEntities. Add withRequestEntities<YourEntity>() before it.`,
  );
}

/** NgRx only warns when a member is replaced, and only in development. */
export function checkNames(store: object, members: object, feature: string): void {
  for (const name of Object.keys(members)) {
    if (Object.hasOwn(store, name)) {
      throw new Error(
        `${feature}: the store already has a member "${name}". Rename one of the two.`,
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
