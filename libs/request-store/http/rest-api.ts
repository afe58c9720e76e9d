import { HttpClient } from '@angular/common/http';
import { assertInInjectionContext, inject } from '@angular/core';
import { defer, map } from 'rxjs';
import { checkRestOptions } from './check-rest-options';
import { collectionUrl } from './collection-url';
import { listBody } from './list-body';
import { defaultParams, toHttpParams } from './list-params';
import type { ListBody, RestApi, RestApiOptions, RestParams, WriteContext } from './rest-api.types';

declare const ngDevMode: unknown;

/**
 * Gives the requests of a usual REST collection, sent through `HttpClient`.
 * Call it in an injection context.
 *
 * @example
 * withListRequest((store, api = restApi<Todo>('/api/todos')) => ({ request: api.list }))
 */
export function restApi<E, Query = RestParams | void, Draft = Omit<E, 'id'>>(
  url: string,
  options: RestApiOptions<Query> = {},
): RestApi<E, Query, Draft> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    assertInInjectionContext(restApi);
    checkRestOptions(url, options);
  }
  const { updateMethod = 'PATCH', totalHeader = 'X-Total-Count', params = defaultParams } = options;
  const http = inject(HttpClient);
  const collection = collectionUrl(url);
  const headers = (context: WriteContext | undefined): Record<string, string> =>
    options.idempotencyHeader && context?.idempotencyKey
      ? { [options.idempotencyHeader]: context.idempotencyKey }
      : {};

  // `defer` makes a bad id or query fail the Observable, like any other failed request.
  return {
    list: (query, context = { page: 1 }) =>
      defer(() =>
        http.get<ListBody<E>>(collection.path, {
          params: toHttpParams(collection.search, params(query, context)),
          observe: 'response',
        }),
      ).pipe(map((response) => listBody(response, totalHeader))),

    read: ({ id }) => defer(() => http.get<E>(collection.rowUrl(id))),

    create: (draft, context) => http.post<E>(url, draft, { headers: headers(context) }),

    update: ({ id, changes }, context) =>
      defer(() =>
        http.request<E | null>(updateMethod, collection.rowUrl(id), {
          body: updateMethod === 'PUT' ? wholeEntity(id, context?.current, changes) : changes,
          headers: headers(context),
        }),
      ),

    // Servers answer a delete with anything from `{}` to a message; none of it is an entity.
    delete: ({ id }, context) =>
      defer(() => http.delete(collection.rowUrl(id), { headers: headers(context) })).pipe(
        map(() => undefined),
      ),
  };
}

function wholeEntity<E>(id: unknown, current: E | undefined, changes: Partial<E>): E {
  if (current == null) {
    throw new Error(
      `restApi: cannot PUT row ${JSON.stringify(id)}, because it is not loaded and PUT would erase ` +
        `its other fields. Load or read the row first, or use updateMethod: 'PATCH'. (request-store)`,
    );
  }
  return { ...current, ...changes };
}
