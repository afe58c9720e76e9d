import { HttpErrorResponse, type HttpParams, type HttpResponse } from '@angular/common/http';
import { assertInInjectionContext } from '@angular/core';
import { defer, map, mergeMap, type Observable, of } from 'rxjs';
import { checkRestOptions } from './check-rest-options';
import { collectionUrl } from './collection-url';
import type { Dialect } from './dialect';
import { injectKeyedSender } from './idempotency';
import { headerTotal, listBody } from './list-body';
import { createVersions } from './if-match';
import { mergeConflicts } from './merge-conflicts';
import { checkedParams, defaultParams, queryFields, toHttpParams } from './list-params';
import { misfit } from './paging/misfit';
import { pagedList } from './paging/paged-list';
import { putBody, type PutContext } from './put-body';
import type { ListBody, MergePatch, RestApi, RestApiOptions } from './rest-api.types';
import type { RestParams } from './rest-params';
import { Transport } from './transport';
import { type Responder, writeAnswer } from './write-answer';

declare const ngDevMode: unknown;

/**
 * Gives the requests of a REST collection, sent through `HttpClient`.
 * Call it in an injection context.
 *
 * @example
 * const api = restApi<Todo>('/api/todos/', { dialect: djangoRest, pageSize: 20 });
 */
export function restApi<E, Query = RestParams | void, Draft = Omit<E, 'id'>>(
  url: string,
  options: RestApiOptions<Query, E> = {},
): RestApi<E, Query, Draft, Partial<E> | MergePatch<E>> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    assertInInjectionContext(restApi);
    checkRestOptions(url, options);
  }
  const {
    dialect,
    pageSize,
    totalHeader,
    params = dialect ? queryFields : defaultParams,
  } = options;
  const { updateMethod = dialect?.updateMethod ?? 'PATCH' } = options;
  const { path, search, name, rowUrl } = collectionUrl(url, dialect);
  const transport = new Transport(path);
  const sendKeyed = injectKeyedSender(options.idempotencyHeader);

  const versions = options.ifMatch ? createVersions(options.ifMatch) : undefined;

  const usualTotals = ['X-Total-Count', 'Total-Count', 'Total'];
  const totals = totalHeader ? [totalHeader] : usualTotals;
  const includeHeaders = [
    ...new Set([...totals, ...(dialect ? usualTotals : []), ...(dialect?.responseHeaders ?? [])]),
  ];
  const get = (params: HttpParams): Observable<HttpResponse<unknown>> =>
    transport.read(path, { params, includeHeaders, headers: dialect?.headers?.({ kind: 'list' }) });
  const totalOf = (response: HttpResponse<unknown>): number | undefined =>
    headerTotal(response, totals);
  const paged = dialect && pagedList({ dialect, pageSize, search, get, headerTotal: totalOf });

  const read = (id: unknown, how: 'read' | 'readToWrite'): Observable<E> =>
    defer(() => transport[how](rowUrl(id), { headers: dialect?.headers?.({ kind: 'read' }) })).pipe(
      map((response) => {
        const entity = entityIn(response.body, dialect);
        versions?.note(id, response, entity);
        return entity as E;
      }),
    );

  const write = <Answer>(
    kind: 'create' | 'update' | 'delete',
    id: string | number | undefined,
    fields: unknown,
    context: (PutContext & Responder) | undefined,
  ): Observable<Answer> =>
    defer(() => {
      const method = { create: 'POST', update: updateMethod, delete: 'DELETE' }[kind];
      const target = kind === 'create' ? url : rowUrl(id);
      const wraps = kind !== 'delete' && dialect?.writeRow;
      const body = wraps ? dialect.writeRow?.(fields as object, { name, id }) : fields;
      const headers = {
        ...dialect?.headers?.({ kind, current: context?.current }),
        ...(kind !== 'create' && versions?.header(id, context)),
      };
      return sendKeyed(
        (keyHeader) => transport.write(method, target, body, { ...headers, ...keyHeader }),
        context?.idempotencyKey,
        method === 'PUT' ? body : undefined,
      );
    }).pipe(
      map((response) => {
        const answer = writeAnswer(kind, response, dialect, context);
        if (kind !== 'create') versions?.note(id, response, answer);
        return answer as Answer;
      }),
    );

  type Api = RestApi<E, Query, Draft, Partial<E> | MergePatch<E>>;
  const guarded = <Input extends { id: unknown }, Context, Value>(
    request: (input: Input, context?: Context) => Observable<Value>,
  ): typeof request =>
    versions
      ? (mergeConflicts({
          read: ({ id }: Input) => read(id, 'readToWrite'),
          write: request,
        }) as typeof request)
      : request;

  const update: Api['update'] = ({ id, changes }, context) =>
    defer(() => {
      if (updateMethod !== 'PUT') return of(changes);
      // A row that is known in part is read and compared first, as after a conflict.
      if (versions && context?.isPartial !== false) throw new HttpErrorResponse({ status: 412 });
      return putBody({ id, changes: changes as object }, context, dialect, read(id, 'readToWrite'));
    }).pipe(mergeMap((fields) => write<E | null>('update', id, fields, context)));

  const remove: Api['delete'] = ({ id }, context) => write('delete', id, undefined, context);

  // `defer` makes a bad id or query fail the Observable, like any other failed request.
  return {
    list: (query, context = { page: 1 }) =>
      defer(() => {
        const fields = checkedParams(params(query, context));
        if (paged) return paged(fields, context) as Observable<ListBody<E>>;
        return get(toHttpParams(search, fields)).pipe(
          map((response) => listBody(response.body as ListBody<E>, totalOf(response))),
        );
      }),

    read: ({ id }) => read(id, 'read'),

    create: (draft, context) => write('create', undefined, draft, context),

    update: guarded(update),

    delete: guarded(remove),
  };
}

function entityIn(body: unknown, dialect: Dialect | undefined): unknown {
  if (!dialect?.readRow) return body;
  let entity: unknown;
  try {
    entity = dialect.readRow(body);
  } catch (error) {
    throw error instanceof HttpErrorResponse ? error : misfit('row', body, error);
  }
  if (entity === undefined) throw misfit('row', body);
  return entity;
}
