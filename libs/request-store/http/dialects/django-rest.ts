import type { Dialect } from '../dialect';
import { countOf, fieldsOf } from '../json';
import { signedSort, wholeList } from './conventions';

/** Django REST framework, with any of its three paginators or none. */
export const djangoRest: Dialect = {
  // Each paginator ignores the parameters of the others.
  params: ({ page, offset, size, sort }) => ({
    page: page > 1 ? page : undefined,
    page_size: size,
    offset: offset || undefined,
    limit: size,
    ordering: signedSort(sort),
  }),
  readPage(body) {
    if (Array.isArray(body)) return wholeList(body);
    const { results, count, next } = fieldsOf(body);
    const fits = Array.isArray(results) && (next === null || typeof next === 'string');
    return fits ? { items: results, total: countOf(count), next } : undefined;
  },
  pastEndStatus: 404,
};
