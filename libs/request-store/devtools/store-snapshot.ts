import type { Signal } from '@angular/core';
import type { Failure, RequestEvent, Row, Status } from 'request-store';
import type { Observable } from 'rxjs';
import { plainValue } from './plain-value';

const MAX_ROWS = 100;
const MAX_FAILURES = 20;

/** The members of a store that Redux DevTools shows. */
export interface WatchedStore {
  readonly rows: Signal<readonly Row<unknown>[]>;
  /** All its open lists, its own among them. */
  readonly _requestStore: { readonly memberships: Iterable<Pick<WatchedStore, 'rows'>> };
  readonly failures: Signal<readonly Failure[]>;
  readonly pendingCount: Signal<number>;
  readonly events$: Observable<RequestEvent>;
  readonly listStatus?: Signal<Status>;
  readonly listQuery?: Signal<unknown>;
  readonly listPage?: Signal<number>;
  readonly total?: Signal<number>;
}

/** Reads the store's signals now. The copying, which costs more, waits for the function it returns. */
export function snapshotOf(store: WatchedStore): () => object {
  const rows = [
    ...new Set([store, ...store._requestStore.memberships].flatMap((list) => list.rows())),
  ];
  const [failures, pendingCount] = [store.failures(), store.pendingCount()];
  const shown = rows
    .slice(0, MAX_ROWS)
    .map((row) => ({ id: row.id(), entity: row.entity(), status: row.status() }));
  const list = store.listStatus && {
    query: store.listQuery?.(),
    page: store.listPage?.(),
    total: store.total?.(),
    status: store.listStatus(),
  };
  return () => ({
    rows: shown.map(({ id, entity, status }) => ({
      id,
      entity: plainValue(entity),
      status: plainStatus(status),
    })),
    rowCount: rows.length,
    pendingCount,
    failures: failures.slice(0, MAX_FAILURES).map(plainFields),
    failureCount: failures.length,
    list: list && { ...list, query: plainValue(list.query), status: plainStatus(list.status) },
  });
}

/** Copies each field by itself, so that a large one does not crowd out the others. */
export function plainFields(value: object): object {
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, plainValue(field)]));
}

function plainStatus({ phase, operation, error, isDraft, isStale }: Status): object {
  return { phase, operation, error: plainValue(error), isDraft, isStale };
}
