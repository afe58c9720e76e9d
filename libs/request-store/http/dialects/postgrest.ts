import { HttpErrorResponse } from '@angular/common/http';
import type { Dialect } from '../dialect';
import { countOf } from '../json';
import { idFromText } from './conventions';

/** PostgREST and Supabase, for a table whose key is the column `id`. */
export const postgrest: Dialect = {
  params: ({ offset, size, sort }) => ({
    limit: size,
    offset: offset || undefined,
    order: sort.map(({ field, direction }) => `${column(field)}.${direction}`).join() || undefined,
  }),
  readPage(body, { headers }) {
    const total = countOf(headers.get('Content-Range')?.split('/')[1]);
    return Array.isArray(body) ? { items: body, total } : undefined;
  },
  readRow(body) {
    if (!Array.isArray(body)) return body;
    // A filter that matches nothing is a success to PostgREST.
    if (!body.length) throw new HttpErrorResponse({ status: 404, statusText: 'No row matched' });
    return body.length === 1 ? body[0] : undefined;
  },
  // All that follows "eq." is the value, so quotes would become part of it.
  rowUrl: (path, id) => `${path}?id=eq.${encodeURIComponent(id)}`,
  locationId(location) {
    const filter = new URLSearchParams(location.split('?')[1]).get('id');
    return filter?.startsWith('eq.') ? idFromText(filter.slice(3)) : undefined;
  },
  headers({ kind }): Record<string, string> {
    if (kind === 'list') return { Prefer: 'count=exact' };
    return kind === 'create' || kind === 'update' ? { Prefer: 'return=representation' } : {};
  },
  responseHeaders: ['Content-Range'],
  pastEndStatus: 416,
};

/** Outside quotes, a dot starts an operator. */
function column(name: string): string {
  return /^\w+$/.test(name) ? name : `"${name}"`;
}
