import type { HttpResponse } from '@angular/common/http';
import type { ListBody } from './rest-api.types';

/**
 * The body of a list response, with the header's total if the body has none of its own.
 * A body of any other shape passes unchanged, so that the store can report what came.
 */
export function listBody<E>(response: HttpResponse<ListBody<E>>, totalHeader: string): ListBody<E> {
  const body = response.body as ListBody<E>;
  const header = response.headers.get(totalHeader) ?? '';
  if (!/^\d+$/.test(header)) return body;

  const total = Number(header);
  if (Array.isArray(body)) return { items: body, total };
  return Array.isArray(body?.items) ? { ...body, total: body.total ?? total } : body;
}
