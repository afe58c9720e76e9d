import { map, mergeMap, type Observable, of } from 'rxjs';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { Table } from '../rows/table';
import type { Fields } from '../rows/values';
import type { Writes } from './follow-writes';
import type { Entry, Fetched } from './list-cache';
import { type Cursor, isPositional } from './page';

export const repeats = ({ next, cursors }: Fetched): boolean => cursors.includes(next as Cursor);

interface Needs {
  readonly table: Pick<Table, 'find' | 'idOf'>;
  readonly writes: Writes;
  /** Fetches the page at the last of these cursors, or with none, the first. */
  readonly pageAt: (cursors: Cursor[]) => Observable<Fetched>;
}

/**
 * Fetches an entry's next page, or as many pages as it has, each from the new cursor of the one before.
 * Where pages go by position, a write can slide rows from a page that is still to come into one that
 * has been read. So after a write, or when
 * the total or a repeated row shows another user's, this goes back from the new page until it meets a row that it has.
 */
export function walkPages(
  { table, writes, pageAt }: Needs,
  entry: Entry,
  isMore: boolean,
): Observable<Fetched[]> {
  const isKnown = (entity: Fields | undefined, earlier: Fetched[]): boolean => {
    const id = table.idOf(entity);
    if (isMore) return entry.rows.has(table.find(id as EntityId) as TableRow);
    return earlier.some(({ items }) => items.some((other) => table.idOf(other) === id));
  };

  const isAnchor = (entity: Fields | undefined, earlier: Fetched[], askedAt: number): boolean => {
    const row = table.find(table.idOf(entity) as EntityId);
    // A row that was written may have moved, and so says nothing of those before it.
    return !(row && (row.state.pending || row.state.freshAt > askedAt)) && isKnown(entity, earlier);
  };

  const goBack = (pages: Fetched[], earlier: Fetched[], askedAt: number): Observable<Fetched[]> => {
    const [{ items, cursors }] = pages;
    if (!cursors.length || isAnchor(items[0], earlier, askedAt)) return of(pages);
    return pageAt(cursors.slice(0, -1)).pipe(
      mergeMap((page) => goBack([page, ...pages], earlier, askedAt)),
    );
  };

  const goOn = (earlier: Fetched[], before: Omit<Fetched, 'items'>): Observable<Fetched[]> =>
    pageAt([...before.cursors, before.next as Cursor]).pipe(
      mergeMap((page) => {
        const mayHaveSlid =
          writes.pending ||
          writes.writtenAt > before.askedAt ||
          // Some servers count only for the first page.
          (page.total ?? before.total) !== before.total ||
          (isMore && page.items.some((entity) => isKnown(entity, earlier)));
        if (!mayHaveSlid || !isPositional(before.next)) return after([...earlier, page]);
        return goBack([page], earlier, before.askedAt).pipe(
          // A create slides rows the other way, and so may have hidden one from the way back.
          mergeMap((pages) =>
            pages.length > 1 && writes.createdAt > page.askedAt
              ? goOn(earlier, before)
              : after(pages[0].cursors.length ? [...earlier, ...pages] : pages),
          ),
        );
      }),
    );

  const after = (pages: Fetched[]): Observable<Fetched[]> => {
    const last = pages[pages.length - 1];
    const isEnough =
      last.cursors.length >= Number(isMore) + (entry.end?.cursors.length ?? 0) &&
      // New rows at the top have pushed the list's own rows onto this page, and more may follow.
      !(isMore && isPositional(last.next) && isKnown(last.items.at(-1), pages));
    return isEnough || last.next === undefined || repeats(last) ? of(pages) : goOn(pages, last);
  };

  if (isMore && entry.end) return goOn([], entry.end);
  return pageAt([]).pipe(
    map((page) => [page]),
    mergeMap(after),
  );
}
