import { map, mergeMap, type Observable, of } from 'rxjs';
import { walk } from './by-link';
import { hasMoreAfter, isWholeList, type RealSize } from './page-size';
import type { Fetched, Page, Pages } from './pages';

/**
 * A page from a server that numbers them. Where its answer leaves a doubt, the first page shows
 * the real size, and whether the server goes by cursors instead.
 */
export function byNumber(pages: Pages, realSize: RealSize, page: number): Observable<Page> {
  const known = realSize.of(pages);
  const size = known ?? pages.size;
  const { sendsOffset } = pages;
  const offset = (page - 1) * (size ?? 0);

  const fromFirst = (earlier?: Fetched): Observable<Page> =>
    pages.at(1, 0).pipe(
      mergeMap((first) => {
        const { length } = first.items;
        const start = toPage(pages, first, 1, pages.size);
        if (typeof start.next === 'number') realSize.learn(pages, length);
        if (page === 1) return of(start);
        if (earlier && start.next === undefined) checkUnpaged(first, earlier);
        if (typeof start.next !== 'number')
          return walk(pages, { ...first, total: start.total }, page);
        const isSame = earlier && (!sendsOffset || length === size);
        const answer$ = isSame ? of(earlier) : pages.at(page, (page - 1) * length);
        return answer$.pipe(map((answer) => toPage(pages, answer, page, length)));
      }),
    );

  const isCertain = (answer: Fetched): boolean => {
    const { items, total, hasMore, link } = answer;
    if (link) return typeof toPage(pages, answer, page, items.length).next === 'number';
    if (known) return true;
    if (!items.length) return !sendsOffset || total === undefined;
    // A server that goes by cursors has no total, and may have ignored the number.
    if (total === undefined) return hasMore === true;
    if (items.length === size) return true;
    return !sendsOffset && (hasMore !== undefined || page * items.length >= total);
  };

  if (page === 1 || (sendsOffset && !size)) return fromFirst();
  return pages.at(page, offset).pipe(
    mergeMap((answer) => {
      if (!isCertain(answer) && !isWholeList(answer, size)) return fromFirst(answer);
      const full = answer.link ? answer.items.length : (size ?? answer.items.length);
      return of(toPage(pages, answer, page, full));
    }),
  );
}

function toPage(pages: Pages, answer: Fetched, page: number, size: number | undefined): Page {
  const { items, total, link } = answer;
  if (isWholeList(answer, size)) return { items: page > 1 ? [] : items, total: items.length };
  const offset = (page - 1) * (size ?? 0);
  if (!hasMoreAfter(answer, offset, size))
    return { items, total: total ?? (page === 1 ? items.length : undefined) };
  const following = pages.query(page + 1, offset + items.length);
  const isOpaque = link && !pages.isStep(link, answer.asked, following);
  return { items, total, next: isOpaque ? link : page + 1 };
}

/** A first page that says nothing of others passes for the whole list, until another has other rows. */
function checkUnpaged(first: Fetched, later: Fetched): void {
  if (first.total !== undefined || first.hasMore !== undefined || !later.items.length) return;
  const rows = new Set(first.items.map((item) => JSON.stringify(item)));
  if (later.items.some((item) => rows.has(JSON.stringify(item)))) return;
  throw new Error(
    `restApi: the server has more pages, but its answer shows no total and no next page. Name its ` +
      `header in the totalHeader option and, across origins, in Access-Control-Expose-Headers. (request-store)`,
  );
}
