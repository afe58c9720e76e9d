import type { Dialect } from '../dialect';
import { signedSort } from './conventions';

/** An array with a `Link` header, as from Rails with api-pagination or Pagy. The app reads `sort`. */
export const linkHeader: Dialect = {
  params: ({ page, size, sort }) => ({
    page: page > 1 ? page : undefined,
    per_page: size,
    sort: signedSort(sort),
  }),
  otherParams: ({ page, size, sort }) => ({
    page: page > 1 ? page : undefined,
    limit: size,
    sort: signedSort(sort),
  }),
  readPage(body, { headers }) {
    if (!Array.isArray(body)) return undefined;
    const links = headers.get('Link') ?? '';
    // The header also carries links that say nothing of pages, such as preloads.
    const isPaged = ['first', 'prev', 'previous', 'last'].some((rel) => linkTo(rel, links));
    return { items: body, next: linkTo('next', links) ?? (isPaged ? null : undefined) };
  },
  responseHeaders: ['Link'],
};

/** RFC 8288: a URL may hold commas, and `rel` several names. */
function linkTo(relation: string, header: string): string | undefined {
  for (const [, url, params] of header.matchAll(/<([^>]*)>((?:"[^"]*"|[^"<])*)/g)) {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;,]+))/i.exec(params) ?? [];
    if ((quoted ?? bare)?.toLowerCase().split(/\s+/).includes(relation)) return url;
  }
  return undefined;
}
