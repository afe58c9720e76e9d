import { map, type Observable } from 'rxjs';
import type { Json } from '../json';
import type { PageContext } from '../rest-api.types';
import { byLink } from './by-link';
import { byNumber } from './by-number';
import { byOffset } from './by-offset';
import { RealSize } from './page-size';
import { type ListSource, type Page, Pages } from './pages';
import { readSort } from './sort';
import { Spelling } from './spelling';

/** The list request of a dialect. Each cursor that it has given stays usable. */
export function pagedList(
  source: ListSource,
): (query: Json, context: PageContext) => Observable<Page> {
  const { dialect } = source;
  const realSize = new RealSize();
  const spelling = new Spelling((pages, page) => fetchPage(pages, realSize, page));

  return ({ sort, ...filters }, { page, cursor }) => {
    const order = readSort(sort);
    const first = new Pages(source, dialect.params.bind(dialect), filters, order);
    const spellOther = dialect.otherParams?.bind(dialect);
    const other = spellOther && new Pages(source, spellOther, filters, order);
    const page$ =
      other && cursor == null
        ? spelling.fetch(first, other, page)
        : fetchPage(other && spelling.isOther ? other : first, realSize, page, cursor);
    return page$.pipe(
      map(({ items, total, next }) => ({
        items,
        ...(total !== undefined && { total }),
        ...(next !== undefined && { next }),
      })),
    );
  };
}

function fetchPage(
  pages: Pages,
  realSize: RealSize,
  page: number,
  cursor?: unknown,
): Observable<Page> {
  if (typeof cursor === 'string') return byLink(pages, cursor);
  const position = typeof cursor === 'number' ? cursor : undefined;
  return pages.sendsOffset && !pages.sendsNumber
    ? byOffset(pages, realSize, page, position)
    : byNumber(pages, realSize, position ?? page);
}
