import { catchError, map, mergeMap, type Observable, of, throwError } from 'rxjs';
import type { Dialect } from '../dialect';
import type { Json } from '../json';
import type { PageContext } from '../rest-api.types';
import { byLink } from './by-link';
import { byNumber } from './by-number';
import { byOffset } from './by-offset';
import { RealSize } from './page-size';
import { type ListSource, type Page, Pages } from './pages';
import { readSort } from './sort';

/** The list request of a dialect. Its cursors stay usable for as long as it lives. */
export function pagedList(
  source: ListSource,
): (query: Json, context: PageContext) => Observable<Page> {
  const { dialect, pageSize } = source;
  const realSize = new RealSize();
  const first: Dialect['params'] = (request) => dialect.params(request);
  const other = dialect.otherParams?.bind(dialect);
  /** The spelling that the server has been seen to obey. */
  let settled = other ? undefined : first;

  return ({ sort, ...filters }, { page, cursor }) => {
    const order = readSort(sort);
    const fetch = (spell: Dialect['params']): Observable<Page> => {
      const pages = new Pages(source, spell, filters, order);
      const position = typeof cursor === 'number' ? cursor : undefined;
      const sendsNumber = pages.query(2, 1) !== pages.query(3, 1);
      const sendsOffset = pages.query(2, 1) !== pages.query(2, 2);
      const page$ =
        typeof cursor === 'string'
          ? byLink(pages, cursor)
          : sendsOffset && !sendsNumber
            ? byOffset(pages, realSize, page, position)
            : byNumber(pages, realSize, position ?? page);
      return page$.pipe(map(withoutGaps));
    };
    // A cursor means something only in the spelling that made it.
    if (settled || !other || cursor != null) return fetch(settled ?? first);

    const isOversize = ({ items }: Page): boolean => items.length > (pageSize ?? Infinity);
    const settle = (spell: Dialect['params'], answer: Page): Page => {
      settled = spell;
      return answer;
    };
    /** A later page of a list that came whole is empty, though the total reaches it. */
    const isIgnored = (answer: Page): boolean =>
      isOversize(answer) ||
      (!!pageSize && !answer.items.length && (answer.total ?? 0) > (page - 1) * pageSize);

    return fetch(first).pipe(
      map((answer) => {
        if (!isIgnored(answer))
          return of(typeof answer.next === 'number' ? settle(first, answer) : answer);
        return fetch(other).pipe(
          map((second) => (isIgnored(second) ? settle(first, answer) : settle(other, second))),
          catchError((error: unknown) => of(isRefusal(error) ? settle(first, answer) : answer)),
        );
      }),
      catchError((error: unknown) => {
        if (!isRefusal(error) || (!pageSize && page === 1)) throw error;
        return of(
          fetch(other).pipe(
            map((second) => settle(other, second)),
            catchError(() => throwError(() => error)),
          ),
        );
      }),
      mergeMap((answer$) => answer$),
    );
  };
}

function isRefusal(error: unknown): boolean {
  return (error as { status?: unknown } | undefined)?.status === 400;
}

function withoutGaps({ items, total, next }: Page): Page {
  return { items, ...(total !== undefined && { total }), ...(next !== undefined && { next }) };
}
