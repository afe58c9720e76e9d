import type { HttpResponse } from '@angular/common/http';
import { countOf } from './json';
import type { ListBody } from './rest-api.types';

/** The first count among the headers with these names. */
export function headerTotal(response: HttpResponse<unknown>, names: string[]): number | undefined {
  return names.map((name) => countOf(response.headers.get(name))).find((n) => n !== undefined);
}

/**
 * The body of a list response, with the header's total if the body has none of its own.
 * A body of any other shape passes unchanged, so that the store can report what came.
 */
export function listBody<E>(body: ListBody<E>, total: number | undefined): ListBody<E> {
  if (total === undefined) return body;
  if (Array.isArray(body)) return { items: body, total };
  return Array.isArray(body?.items) ? { ...body, total: body.total ?? total } : body;
}
