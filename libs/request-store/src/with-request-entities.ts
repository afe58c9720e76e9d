import { computed, isSignal, type Signal, untracked } from '@angular/core';
import {
  type EmptyFeatureResult,
  type SignalStoreFeature,
  signalStoreFeature,
  withFeature,
  withMethods,
  withProps,
} from '@ngrx/signals';
import {
  type SchedulerOptions,
  ɵcheckOptions as checkOptions,
  ɵdescribe as describe,
} from 'request-store/rx';
import { type Observable, Subject } from 'rxjs';
import { isId, type Parser } from './answers/payload';
import { failuresOf, type FailuresSignal } from './calls/failures';
import type { Outcome } from './calls/outcome';
import type { RequestEvent } from './calls/request-event';
import { Membership } from './list/membership';
import { listsOf } from './list/lists-of';
import { admitOwnRows } from './list/own-rows';
import { followDrafts } from './relations/relations';
import type { Row, TableRow } from './rows/row';
import type { EntityId } from './rows/row-state';
import { IDLE, type Status } from './rows/status';
import type { Fields } from './rows/values';
import {
  checkNames,
  checkNoEntities,
  type Core,
  type NoEntities,
  type StoreParts,
} from './store/core';
import { type CoreOptions, createCore } from './calls/create-core';
import { receive } from './store/receive';
import { warnOfMutation } from './store/warn-of-mutation';

declare const ngDevMode: unknown;

export interface RequestEntitiesOptions<Entity> {
  /** Something that grows with each save. An older server value then never replaces a newer one. */
  readonly version?: (entity: Entity) => number | string | Date | undefined;
  /** Checks or converts every entity that comes from the server. */
  readonly parse?: Parser<Entity>;
  /** Milliseconds of loading after which `isSlow` turns on. The default is 200. */
  readonly slowAfter?: number;
  /** Milliseconds after a write in which a read that disagrees does not undo it, for lagging replicas. */
  readonly readLag?: number;
  /** Limits how many of the store's writes run at once, and how often they start. */
  readonly scheduler?: SchedulerOptions;
  /** Gives a signal that pauses writes while it is true, such as `injectOffline`. It may inject. */
  readonly pauseWhen?: () => Signal<boolean>;
}

/** What `withRequestEntities` adds to a store. */
export interface RequestEntitiesFeature<Entity, Id extends EntityId> {
  state: EmptyFeatureResult['state'];
  props: Core<Entity, Id> & {
    /** The current list, then rows created or received since. Changes only with membership or order. */
    rows: Signal<readonly Row<Entity, Id>[]>;
    ids: Signal<Id[]>;
    entities: Signal<Entity[]>;
    /** The number of dispatches on rows that have no outcome yet. */
    pendingCount: Signal<number>;
    /** The failed writes, on any page. Comparing `operation` narrows `input`. */
    failures: FailuresSignal<Id>;
    /** True after `pause()`, and while `pauseWhen` says so. */
    isPaused: Signal<boolean>;
    events$: Observable<RequestEvent<Entity, Id>>;
  };
  methods: {
    entity: (id: Id) => Entity | undefined;
    status: (id: Id) => Status;
    /** Sends what failed on a row again. */
    retry: (id: Id) => Promise<Outcome>;
    /** Stops a row's work, and takes back its pending changes. */
    cancel: (id: Id) => void;
    /** Forgets a row's failures. */
    dismiss: (id: Id) => void;
    /** Upserts entities that the server sent some other way. Throws if one is malformed. */
    receive: {
      /** Lays some fields of each entity, the id among them, over its row. */
      (entities: readonly Partial<Entity>[], options: { readonly partial: true }): void;
      (entities: readonly Entity[], options?: { readonly partial?: boolean }): void;
    };
    /** Drops rows that the server no longer has. */
    evict: (ids: readonly Id[]) => void;
    /** Holds writes back, on screen and in memory, until `resume`. */
    pause: () => void;
    resume: () => void;
  };
}

/**
 * Adds a table of rows, each with its own signals and status.
 *
 * @example
 * signalStore(withRequestEntities<Todo>());
 * signalStore(withRequestEntities({ selectId: (book: Book) => book.isbn }));
 */
export function withRequestEntities<Entity extends object, Id extends EntityId = EntityId>(
  options: RequestEntitiesOptions<Entity> & { readonly selectId: (entity: Entity) => Id },
): SignalStoreFeature<NoEntities, RequestEntitiesFeature<Entity, Id>>;
export function withRequestEntities<Entity extends { readonly id: EntityId }>(
  options?: RequestEntitiesOptions<Entity>,
): SignalStoreFeature<NoEntities, RequestEntitiesFeature<Entity, Entity['id']>>;
export function withRequestEntities(options: CoreOptions = {}): unknown {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkEntitiesOptions(options);
  return withFeature((store) => {
    if (typeof ngDevMode === 'undefined' || ngDevMode) checkNoEntities(store);
    const parts = createParts(options);
    const [props, methods] = [propsOf(parts), methodsOf(parts)];
    if (typeof ngDevMode === 'undefined' || ngDevMode)
      checkNames(store, { ...props, ...methods }, 'withRequestEntities');
    return signalStoreFeature(
      withProps(() => props),
      withMethods(() => methods),
    );
  });
}

function createParts(options: CoreOptions): StoreParts {
  const shared = {
    ...createCore(options),
    memberships: new Set<Membership>(),
    shown$: new Subject<[Membership, Iterable<TableRow>]>(),
  };
  const parts = { ...shared, membership: new Membership(shared) };
  admitOwnRows(parts, () => listsOf.has(parts));
  followDrafts(parts);
  if (typeof ngDevMode === 'undefined' || ngDevMode) warnOfMutation(parts.table);
  return parts;
}

function checkEntitiesOptions(options: CoreOptions): void {
  const owner = 'withRequestEntities';
  checkOptions(owner, options, (rules) => ({
    selectId: rules.function,
    version: rules.function,
    parse: [
      (value) => typeof value === 'function' || '~standard' in Object(value),
      'a function or a Standard Schema',
    ],
    slowAfter: rules.time,
    readLag: rules.time,
    scheduler: rules.nested(`${owner}, scheduler`, rules.scheduler(`${owner}, scheduler`)),
    pauseWhen: [
      (value) => typeof value === 'function' && !isSignal(value),
      'a function that returns a signal, as in () => mySignal',
    ],
  }));
}

function propsOf(parts: StoreParts): object {
  const { table, activity, traffic } = parts;
  const rows = activity.synced(parts.membership.rows);
  return {
    rows,
    ids: computed(() => rows().map((row) => row.id())),
    entities: computed(() => rows().map((row) => row.trackView())),
    pendingCount: activity.synced(activity.pendingCount),
    failures: activity.synced(failuresOf(table.changed$)),
    isPaused: traffic.isPaused,
    events$: activity.events$.asObservable(),
    _requestStore: parts,
  };
}

function methodsOf(parts: StoreParts): RequestEntitiesFeature<Fields, EntityId>['methods'] {
  const { table, activity, traffic, dispatcher, retries } = parts;
  return {
    entity: (id) => (activity.sync(), table.track(id)?.trackView()),
    status: (id, operation?: string) => {
      activity.sync();
      const row = table.track(id);
      return !row ? IDLE : operation === undefined ? row.status() : row.statusOf(operation);
    },
    retry: (id, operation?: string) => untracked(() => retries.retry(id, operation)),
    cancel: (id, operation?: string) => untracked(() => dispatcher.cancel(id, operation)),
    dismiss: (id, operation?: string) => untracked(() => dispatcher.dismiss(id, operation)),
    pause: () => untracked(() => traffic.setPaused(true)),
    resume: () => untracked(() => traffic.setPaused(false)),
    receive: (entities: unknown, options?: { readonly partial?: boolean }) =>
      untracked(() => receive(parts, entities, options?.partial)),
    evict: (ids) => {
      const wrong = Array.isArray(ids) ? ids.filter((id) => !isId(id)) : [ids];
      if (wrong.length)
        throw new TypeError(
          `evict() needs an array of ids, but got ${describe(wrong[0])}. (request-store)`,
        );
      untracked(() => activity.step(() => ids.forEach((id) => table.evict(id, table.tick()))));
    },
  };
}
