import { map, mergeMap, type Observable, of } from 'rxjs';
import { walk } from './by-link';
import { hasMoreAfter, isWholeList, type RealSize } from './page-size';
import type { Fetched, Page, Pages } from './pages';

/** A page from a server that counts rows. The cursor is the number of rows before it. */
export function byOffset(
  pages: Pages,
  realSize: RealSize,
  page: number,
  cursor: number | undefined,
): Observable<Page> {
  const size = pages.size ?? realSize.of(pages);
  if (cursor !== undefined) return from(pages, cursor, pages.size);
  if (size && (page > 1 || pages.size)) return from(pages, (page - 1) * size, size);

  // Only the first page tells the server's own size.
  return pages.at(1, 0).pipe(
    mergeMap((first) => {
      const start = toPage(pages, first, 0);
      const { length } = first.items;
      if (typeof start.next === 'number') realSize.learn(pages, length);
      if (page === 1) return of(start);
      if (typeof start.next === 'number') return from(pages, (page - 1) * length, length);
      return walk(pages, { ...first, total: start.total }, page);
    }),
  );
}

function from(pages: Pages, offset: number, size: number | undefined): Observable<Page> {
  return pages.at(1, offset).pipe(
    mergeMap((answer) => {
      if (!isWholeList(answer, pages.size)) {
        return fill(pages, answer, offset, size).pipe(map((full) => toPage(pages, full, offset)));
      }
      return of({ items: offset ? [] : answer.items, total: answer.items.length });
    }),
  );
}

/** A server may give fewer rows than were asked for, and the next page would start past the rest. */
function fill(pages: Pages, part: Fetched, offset: number, size = 0): Observable<Fetched> {
  const { items, link } = part;
  const lacking = size - items.length;
  if (lacking <= 0 || !hasMoreAfter(part, offset, undefined)) return of(part);
  const rest$ = link ? pages.follow(link) : pages.at(1, offset + items.length, lacking);
  return rest$.pipe(
    mergeMap((rest) => {
      const joined: Fetched = {
        items: [...items, ...rest.items.slice(0, lacking)],
        total: rest.total ?? part.total,
        ...(rest.items.length > lacking
          ? { hasMore: true }
          : { hasMore: rest.hasMore, link: rest.link }),
      };
      const isStuck = !rest.items.length && (!rest.link || rest.link === link);
      return isStuck ? of({ ...joined, hasMore: false }) : fill(pages, joined, offset, size);
    }),
  );
}

function toPage(pages: Pages, answer: Fetched, offset: number): Page {
  const { items, total, link } = answer;
  const end = offset + items.length;
  if (!hasMoreAfter(answer, offset, pages.size))
    return { items, total: total ?? (items.length || !offset ? end : undefined) };
  // With a size, a link covers only the rows that were asked for.
  const isOpaque =
    link && !pages.size && !pages.isStep(link, pages.query(1, offset), pages.query(1, end));
  return { items, total, next: isOpaque ? link : end };
}
