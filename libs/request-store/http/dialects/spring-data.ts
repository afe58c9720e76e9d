import type { Dialect } from '../dialect';
import { countOf, fieldsOf } from '../json';
import { idFromText, wholeList } from './conventions';

/** Spring Data's `Page`, `Slice` and `PagedModel`, Spring Data REST, and JHipster. */
export const springData: Dialect = {
  params: ({ page, size, sort }) => ({
    page: page - 1,
    size,
    sort: sort.length ? sort.map(({ field, direction }) => `${field},${direction}`) : undefined,
  }),
  readPage(body) {
    if (Array.isArray(body)) return { items: body };
    const { content, _embedded, _links, page, last, totalElements } = fieldsOf(body);
    const paging = fieldsOf(page);
    const total = countOf(totalElements ?? paging['totalElements']);
    // HAL has an array for each subtype, and none in an empty page.
    const isHal = _embedded || (content === undefined && (_links || total !== undefined));
    const rows = isHal ? Object.values(fieldsOf(_embedded)).flat() : content;
    if (!Array.isArray(rows)) return undefined;

    const items = rows.map(withId);
    if (typeof last === 'boolean') return { items, total, next: !last };
    if ('totalPages' in paging)
      return { items, total, next: Number(paging['number']) + 1 < Number(paging['totalPages']) };
    if (fieldsOf(_links)['next']) return { items, total, next: true };
    if (page || total !== undefined) return { items, total, next: _links ? false : undefined };
    return isHal ? wholeList(items) : undefined;
  },
  readRow: withId,
};

/** Spring Data REST hides the id, except in the row's link to itself. */
function withId(row: unknown): unknown {
  const { id, _links } = fieldsOf(row);
  const { href } = fieldsOf(fieldsOf(_links)['self']);
  if (id !== undefined || typeof href !== 'string') return row;
  const path = href.split(/[{?#]/)[0];
  const segment = path.slice(path.lastIndexOf('/') + 1);
  return { ...fieldsOf(row), id: idFromText(decodeURIComponent(segment)) };
}
