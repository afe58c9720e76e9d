import type { Dialect } from '../dialect';
import { countOf, fieldsOf, isJsonObject } from '../json';
import { signedSort, wholeList } from './conventions';

const PAGING_KEY = /total|count|pag|cursor|next|items/i;
const ENVELOPE_KEY = /^(data|meta|links|message|status|success)$/;

/** Laravel's three paginators, bare or through API Resources. The app reads `per_page` and `sort`. */
export const laravel: Dialect = {
  params: ({ page, size, sort }) => ({
    page: page > 1 ? page : undefined,
    per_page: size,
    sort: signedSort(sort),
  }),
  readPage(body) {
    if (Array.isArray(body)) return wholeList(body);
    const { data, meta, links, ...top } = fieldsOf(body);
    if (!Array.isArray(data)) return undefined;
    const paging = { ...top, ...fieldsOf(meta) };
    if (!('per_page' in paging || 'current_page' in paging)) {
      const keys = Object.keys({ ...paging, ...fieldsOf(links) });
      const isForeign = keys.some((key) => PAGING_KEY.test(key)) || data[0]?.attributes;
      return isForeign ? undefined : wholeList(data);
    }
    // Its links lack the query unless the app adds it, so they only tell whether there is more.
    const { total, next_cursor: cursor, next_page_url: link = fieldsOf(links)['next'] } = paging;
    const next = typeof cursor === 'string' ? { cursor } : link === undefined ? link : !!link;
    return { items: data, total: countOf(total), next };
  },
  readRow(body) {
    // A bare model may have a column called "data".
    const { id, data, success } = fieldsOf(body);
    if (id !== undefined || success === false || !isJsonObject(data)) return body;
    const isEnvelope = Object.keys(fieldsOf(body)).every((key) => ENVELOPE_KEY.test(key));
    return isEnvelope || 'id' in data ? data : body;
  },
  // Otherwise it answers a refused write with a redirect.
  headers: () => ({ Accept: 'application/json' }),
};
