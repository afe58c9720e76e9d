import type { Dialect } from '../dialect';
import { fieldsOf } from '../json';

/** Feathers, with or without `paginate`. */
export const feathers: Dialect = {
  params: ({ offset, size, sort }) => ({
    $limit: size,
    $skip: offset || undefined,
    ...Object.fromEntries(
      sort.map(({ field, direction }) => [`$sort[${field}]`, direction === 'desc' ? -1 : 1]),
    ),
  }),
  readPage(body) {
    // Without `paginate` it still obeys $limit and $skip, so an array may not be the whole list.
    if (Array.isArray(body)) return { items: body };
    const { data, total, current_page: laravelPage } = fieldsOf(body);
    const fits = Array.isArray(data) && typeof total === 'number' && laravelPage === undefined;
    return fits ? { items: data, total } : undefined;
  },
};
