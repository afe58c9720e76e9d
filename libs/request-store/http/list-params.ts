import { HttpParams, type HttpParameterCodec } from '@angular/common/http';
import type { PageContext } from './rest-api.types';

// Angular's own codec leaves "=" and ";" unescaped, and servers split parameters at them.
const encoder: HttpParameterCodec = {
  encodeKey: encodeURIComponent,
  encodeValue: encodeURIComponent,
  decodeKey: decodeURIComponent,
  decodeValue: decodeURIComponent,
};

/** The query's fields, with `page` after the first page and `cursor` when there is one. */
export function defaultParams(query: unknown, { page, cursor }: PageContext): object {
  return { ...queryFields(query), ...(page > 1 && { page }), ...(cursor != null && { cursor }) };
}

export function queryFields(query: unknown): object {
  if (query == null || isRecord(query)) return query ?? {};
  throw new TypeError(
    `restApi: a list query must be an object of URL parameters, but is ${kindOf(query)}. ` +
      `Map it with the params option, such as params: (q) => ({ q }). (request-store)`,
  );
}

export function checkedParams(params: unknown): Record<string, unknown> {
  if (isRecord(params)) return params;
  throw new TypeError(
    `restApi: params must return a plain object, such as { q: 'milk' }, but returned ${kindOf(params)}. (request-store)`,
  );
}

/** Lays each of `layers` in turn over the parameters of the query string `search`. */
export function toHttpParams(search: string, ...layers: unknown[]): HttpParams {
  // URLSearchParams reads "+" as a space, as servers do; HttpParams would read a plus sign.
  const merged = new URLSearchParams(search);
  for (const [name, value] of layers.flatMap((params) => Object.entries(checkedParams(params)))) {
    if (value == null) continue;
    merged.delete(name);
    for (const item of [value].flat()) {
      if (item != null) merged.append(name, paramText(name, item));
    }
  }
  let result = new HttpParams({ encoder });
  merged.forEach((value, name) => (result = result.append(name, value)));
  return result;
}

function paramText(name: string, value: unknown): string {
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
    return String(value);
  }
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  throw new TypeError(
    `restApi: the URL parameter "${name}" is ${kindOf(value)}. Use the params option to map it to ` +
      `a string, a finite number, a boolean, a valid date or an array of those. (request-store)`,
  );
}

/** False for arrays, maps and HttpParams, whose own fields are not their parameters. */
function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    Object.prototype.toString.call(value) === '[object Object]' && !(value instanceof HttpParams)
  );
}

function kindOf(value: unknown): string {
  if (value == null || typeof value === 'number') return String(value);
  return `of type ${typeof value === 'object' ? (value.constructor?.name ?? 'Object') : typeof value}`;
}
