import { inject, type Injector } from '@angular/core';
import {
  type EmptyFeatureResult,
  type SignalStoreFeature,
  type SignalStoreFeatureResult,
  withMethods,
} from '@ngrx/signals';
import { type EventCreator, Events } from '@ngrx/signals/events';
import { map, type Observable } from 'rxjs';
import type { Bulk, BulkOptions } from './bulk/bulk';
import { manyOf } from './bulk/many';
import { readAfterLoad } from './list/after-load';
import {
  type AnyEntities,
  checkNames,
  type NeedsEntities,
  partsOf,
  type StoreOf,
  type TypesOf,
} from './store/core';
import { createDefine, type Define, type OperationDefinition } from './calls/define';
import { editBases } from './store/edit-bases';
import { type Following, methodOf, type Source } from './store/follow';
import { checkOperation } from './calls/check-operation';
import type { OperationInputs } from './calls/failures';
import { toOperation } from './calls/operation';
import type { Outcome } from './calls/outcome';
import type { Status } from './rows/status';

declare const ngDevMode: unknown;

/** The store method of an operation. */
export interface OperationMethod<Input, Value> {
  /** Dispatches each input of a signal or an Observable, passing over `undefined`. */
  (inputs: Source<Input | undefined>, config?: { injector?: Injector }): Following;
  /** Dispatches one input. The promise never rejects. */
  (input: Input): Promise<Outcome<Value>>;
  /** Dispatches many inputs under a limit. Each row shows its own status. */
  many(inputs: readonly Input[], options?: BulkOptions<Input, Value>): Bulk<Input, Value>;
}

type Definitions = Record<string, OperationDefinition<unknown, unknown>>;

/** What `withEntityRequests` adds to a store. */
export interface EntityRequestsFeature<Operations extends Definitions, Id> {
  state: EmptyFeatureResult['state'];
  props: {
    failures: OperationInputs<{
      [Name in keyof Operations]: NonNullable<Operations[Name]['types']>['input'];
    }>;
  };
  methods: {
    /** The status of one operation on a row. */
    status: (id: Id, operation?: keyof Operations) => Status;
    /** Sends what failed of one operation on a row again. */
    retry: (id: Id, operation?: keyof Operations) => Promise<Outcome>;
    /** Stops one operation on a row, and leaves its other work alone. */
    cancel: (id: Id, operation?: keyof Operations) => void;
    /** Forgets the failures of one operation on a row. */
    dismiss: (id: Id, operation?: keyof Operations) => void;
  } & {
    [Name in keyof Operations]: OperationMethod<
      NonNullable<Operations[Name]['types']>['input'],
      NonNullable<Operations[Name]['types']>['value']
    >;
  };
}

/**
 * Adds a method for each operation on rows. The factory runs in an injection context.
 *
 * @example
 * withEntityRequests((store, define, api = inject(TodoApi)) => ({
 *   update: define.update({ request: ({ id, changes }) => api.patch(id, changes) }),
 * }));
 */
export function withEntityRequests<
  Input extends SignalStoreFeatureResult = AnyEntities,
  Operations extends Definitions = Definitions,
>(
  this: NeedsEntities<Input>,
  factory: (
    store: StoreOf<Input>,
    define: Define<TypesOf<Input>['entity'], TypesOf<Input>['id']>,
  ) => Operations,
): SignalStoreFeature<Input, EntityRequestsFeature<Operations, TypesOf<Input>['id']>>;
export function withEntityRequests(
  factory: (store: never, define: Define<unknown, unknown>) => Definitions,
): unknown {
  return withMethods((store) => {
    const parts = partsOf(store, 'withEntityRequests');
    const definitions = factory(store as never, createDefine());
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      checkNames(store, definitions, 'withEntityRequests');
      for (const name of Object.keys(definitions)) checkOperation(name, definitions[name]);
    }
    const operations = Object.keys(definitions).map((name) => toOperation(name, definitions[name]));
    const methods = operations.map((operation) => {
      parts.operations.set(operation.name, operation);
      // A reset empties the table, so what a signal names must be read again.
      const track = operation.kind === 'read' ? () => parts.table.trackClearing() : undefined;
      const method = methodOf(
        (input) => parts.dispatcher.dispatch(operation, input, editBases.get(input as object)),
        track,
      );
      const events = [operation.on ?? []].flat() as EventCreator<string, unknown>[];
      if (events.length) method(payloadsOf(events));
      if (operation.afterLoad) readAfterLoad(parts, operation, operation.afterLoad.concurrency);
      return [operation.name, Object.assign(method, { many: manyOf(parts, operation) })];
    });
    return Object.fromEntries(methods);
  });
}

function payloadsOf(events: EventCreator<string, unknown>[]): Observable<unknown> {
  return inject(Events)
    .on(...events)
    .pipe(map(({ payload }) => payload));
}
