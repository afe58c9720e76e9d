import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  effect,
  inject,
  type Signal,
  untracked,
} from '@angular/core';
import { ɵcheckOptions as checkOptions } from 'request-store/rx';
import type { Outcome } from './calls/outcome';
import { followWhere } from './list/follow-where';
import { listen } from './list/listen';
import type { Lists } from './list/lists';
import { listsOf } from './list/lists-of';
import { LiveMembership } from './list/live-membership';
import { indexByQuery } from './list/query-key';
import { boundUnusedList } from './list/unused-list';
import { checkHeldIds } from './relations/list-queries';
import type { Row } from './rows/row';
import type { EntityId } from './rows/row-state';
import type { Status } from './rows/status';
import type { Fields } from './rows/values';
import { partsOf, withParts } from './store/core';
import { RowView, type ViewOptions } from './view/row-view';

declare const ngDevMode: unknown;

/** What `injectList` gives. Its members work like those of the store's own list. */
export interface ListRef<Entity, Id extends EntityId = EntityId> {
  /** The same handles as everywhere. It changes only when membership or order does. */
  readonly rows: Signal<readonly Row<Entity, Id>[]>;
  /** The server's total, adjusted for the rows that have entered and left since; else the number of rows. */
  readonly total: Signal<number>;
  readonly status: Signal<Status>;
  readonly page: Signal<number>;
  readonly hasMore: Signal<boolean>;
  readonly loadPage: (page: number) => Promise<Outcome<void>>;
  readonly loadMore: () => Promise<Outcome<void>>;
  readonly reload: () => Promise<Outcome<void>>;
}

/** A query of a store whose list takes none is `null`, since `undefined` waits. */
type QueryOf<Query> = Exclude<Query, void | undefined> | (void extends Query ? null : never);

function checkList(lists: Lists | undefined, options: ViewOptions<never>): void {
  assertInInjectionContext(injectList);
  checkOptions('injectList', options, (rules) => ({
    where: rules.function,
    compare: rules.function,
  }));
  if (!lists)
    throw new Error(
      'injectList needs a store with withListRequest. Add that feature to it. (request-store)',
    );
}

/**
 * One more server list over a store's rows, through its list request and cache. It follows the
 * query, waits while that is `undefined`, and lives as long as its injection context.
 * With `where`, rows enter and leave as they are edited, created or rolled back.
 *
 * @example
 * readonly open = injectList(this.store, () => ({ done: false }), { where: (todo) => !todo.done });
 */
export function injectList<Entity, Id extends EntityId, Query>(
  store: {
    readonly rows: Signal<readonly Row<Entity, Id>[]>;
    readonly prefetch: (query: Query) => unknown;
  },
  query: NoInfer<QueryOf<Query> | undefined | (() => QueryOf<Query> | undefined)>,
  options?: ViewOptions<NoInfer<Entity>>,
): ListRef<Entity, Id>;
export function injectList(
  store: object,
  query: unknown,
  options: ViewOptions<never> = {},
): unknown {
  const parts = partsOf(store, 'injectList');
  const { table, activity } = parts;
  const lists = listsOf.get(parts) as Lists;
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkList(lists, options);
  const { where, compare } = options as ViewOptions<Fields>;

  indexByQuery(lists.cache);
  boundUnusedList(parts, lists);
  const membership = new LiveMembership(parts);
  const list = lists.open(membership);
  membership.hasWhere = !!where;
  const filter = where && followWhere(parts, membership, where, list);
  const source = activity.synced(membership.rows);
  const view = (where || compare) && new RowView(table, source, { where, compare });
  const rows = view?.rows ?? source;
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    filter?.subscription.add(
      listen(parts.shown$, ([shown, fetched]) => {
        if (shown === membership)
          checkHeldIds(list.current?.query, () => [...fetched].some(filter.refuses));
      }),
    );
  }
  const destroyRef = inject(DestroyRef);
  destroyRef.onDestroy(() =>
    untracked(() => {
      filter?.subscription.unsubscribe();
      view?.destroy();
      activity.step(() => list.clear());
      lists.loaders.delete(list);
      membership.destroy(parts);
    }),
  );

  // A new object each time, so that an equal query is loaded again after a reset.
  const wanted = computed(() => {
    table.trackClearing();
    return { value: typeof query === 'function' ? query() : query };
  });
  let followed: unknown;
  const follow = (): void => {
    const { value } = wanted();
    if (followed === wanted()) return;
    followed = wanted();
    untracked(() =>
      activity.step(() => {
        if (value === undefined) list.clear();
        else void list.load(value);
        filter?.catchUp();
      }),
    );
  };
  // A function may read inputs that are not set yet, so only a plain value can load at once.
  if (typeof query !== 'function') untracked(follow);
  effect(follow);
  /** A method acts on the query as it is now, also before the effect has run. */
  const onCurrent = (act: () => Promise<Outcome>): Promise<Outcome> =>
    untracked(() => {
      activity.sync();
      try {
        if (!destroyRef.destroyed) follow();
      } catch {
        // It reads an input that is not set yet. Any other error reaches the effect too.
      }
      return act();
    });

  const { status, page, hasMore } = list.signals;
  return withParts(
    {
      rows,
      total: computed(() => membership.totalOf(rows(), filter?.leftElsewhere())),
      status: activity.synced(status),
      page: activity.synced(page),
      hasMore: activity.synced(hasMore),
      loadPage: (number: number) => onCurrent(() => list.loadPage(number)),
      loadMore: () => onCurrent(() => list.continue('loadMore')),
      reload: () => onCurrent(() => list.continue('reload')),
    },
    parts,
  );
}
