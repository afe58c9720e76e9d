import type { Dialect } from '../dialect';
import { fieldsOf } from '../json';
import { signedSort, wholeList } from './conventions';

/** json-server 1. Without `pageSize` it gives all rows. */
export const jsonServer1: Dialect = {
  params: ({ page, size, sort }) => ({
    _page: size && page,
    _per_page: size,
    _sort: signedSort(sort),
  }),
  readPage(body, { page = 1 }) {
    if (Array.isArray(body)) return wholeList(body);
    const { data, items: total, pages, next } = fieldsOf(body);
    if (!Array.isArray(data) || typeof total !== 'number') return undefined;
    // Past the end it repeats the last page.
    return { items: page > Number(pages) ? [] : data, total, next: next != null };
  },
};
