import type { Dialect } from '../dialect';

/** json-server 0.17. Without `pageSize` it gives all rows. */
export const jsonServer: Dialect = {
  params: ({ page, size, sort }) => ({
    _page: size && page,
    _limit: size,
    _sort: sort.map(({ field }) => field).join() || undefined,
    _order: sort.map(({ direction }) => direction).join() || undefined,
  }),
  readPage: (body) => (Array.isArray(body) ? { items: body } : undefined),
};
