import { ɵdescribe } from 'request-store/rx';
import { fieldsOf } from '../json';

/** The error for an answer that the dialect cannot read. */
export function misfit(what: 'list' | 'row', body: unknown, cause?: unknown): Error {
  const name = what === 'list' ? listDialect(body) : undefined;
  const reader = what === 'list' ? 'readPage' : 'readRow';
  const fix = name
    ? `It looks like an answer for ${name}. Use that, or`
    : `Check the URL and the "dialect" option, or`;
  return new Error(
    `restApi: the dialect cannot read ${ɵdescribe(body)} as a ${what}. ${fix} give the dialect its own "${reader}". (request-store)`,
    { cause },
  );
}

/** Goes by shape, since asking the dialects would put them all in the bundle. */
function listDialect(body: unknown): string | undefined {
  if (Array.isArray(body)) return 'linkHeader, jsonServer or postgrest';
  const { results, content, _embedded, value, data, items, meta, skip, per_page } = fieldsOf(body);
  if (Array.isArray(results)) return 'djangoRest';
  if (Array.isArray(content) || _embedded) return 'springData';
  if (Array.isArray(value)) return 'odata';
  if (Array.isArray(items)) return 'restApi without a dialect';
  if (!Array.isArray(data)) return undefined;
  if (typeof items === 'number') return 'jsonServer1';
  if (skip !== undefined) return 'feathers';
  if (data[0]?.type && data[0].attributes) return 'jsonApi';
  return (per_page ?? fieldsOf(meta)['per_page']) || !meta ? 'laravel' : undefined;
}
