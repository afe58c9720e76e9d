import { expand, EMPTY, last, map, type Observable, of } from 'rxjs';
import type { Fetched, Page, Pages } from './pages';

/** The page behind a cursor. */
export function byLink(pages: Pages, link: string): Observable<Page> {
  return pages.follow(link).pipe(map(linked));
}

/** An opaque cursor cannot jump, so this follows the links from the first page to `page`. */
export function walk(pages: Pages, first: Fetched, page: number): Observable<Page> {
  const seen = new Set<string>();
  return of(first).pipe(
    expand(({ link }) => {
      if (!link || seen.size === page - 1) return EMPTY;
      if (seen.has(link)) {
        throw new Error(
          `restApi: the server's next link leads back to an earlier page. Check the "dialect" option. (request-store)`,
        );
      }
      seen.add(link);
      return pages.follow(link);
    }),
    last(),
    map((end) => {
      const total = end.total ?? first.total;
      return seen.size === page - 1 ? { ...linked(end), total } : { items: [], total };
    }),
  );
}

function linked({ items, total, link }: Fetched): Page {
  return { items, total, next: link };
}
