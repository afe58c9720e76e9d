import { ɵdescribe as describe, ɵretrying as retrying } from 'request-store/rx';
import { catchError, defer, EMPTY, map, mergeMap, Observable, of, share } from 'rxjs';
import { PayloadError } from '../answers/payload';
import { saysMissing } from '../answers/read-error';
import type { Dispatch } from '../calls/dispatch';
import { IGNORED, type Outcome, SUCCEEDED } from '../calls/outcome';
import type { Step } from '../calls/request-event';
import { send } from '../calls/send';
import type { TableRow } from '../rows/row';
import { type EntityId, mayLag } from '../rows/row-state';
import { equal, type Fields } from '../rows/values';
import type { Writes } from './follow-writes';
import type { Entry, Fetched, ListCache } from './list-cache';
import type { ListSettings } from './list-options';
import type { ListParts } from './membership';
import { type Cursor, isPositional, readPage } from './page';
import { repeats, walkPages } from './walk-pages';

declare const ngDevMode: unknown;

/** Runs a list's request once its query can be sent, with the query as it then is. */
export type WhenReady = <T>(
  query: unknown,
  send: (query: unknown) => Observable<T>,
) => Observable<T>;

interface Needs extends Pick<
  ListParts,
  'table' | 'payload' | 'coverage' | 'activity' | 'membership' | 'memberships'
> {
  readonly whenReady: WhenReady;
  readonly cache: Pick<ListCache, 'find'>;
}

/** Fills entries from the server, with one fetch at a time for each. */
export class ListFetcher {
  readonly #parts: Needs;
  readonly #writes: Writes;
  readonly #settings: ListSettings;
  readonly #onChange: (entry: Entry, rows?: Iterable<TableRow>) => void;

  /** `onChange` hears of each start and end of a fetch, with the rows that it brought. */
  constructor(
    parts: Needs,
    writes: Writes,
    settings: ListSettings,
    onChange: (entry: Entry, rows?: Iterable<TableRow>) => void,
  ) {
    this.#parts = parts;
    this.#writes = writes;
    this.#settings = settings;
    this.#onChange = onChange;
  }

  /** A fetch is shared by those who ask for the same, and aborted when the last of them leaves. */
  fetch(entry: Entry, dispatch: Dispatch): Observable<Outcome> {
    const isMore = dispatch.operation === 'loadMore';
    const notBefore = isMore ? 0 : Math.max(entry.staleAt, this.#writes.writtenAt);
    const join$: Observable<Outcome> = defer(() => {
      const { flight } = entry;
      if (!flight)
        return isMore && entry.end?.next === undefined ? of(IGNORED) : this.#start(entry, dispatch);
      const serves = isMore === (flight.operation === 'loadMore') && flight.since > notBefore;
      // Aborting the older fetch instead would let a run of writes keep every answer away.
      return serves ? flight.outcome$ : flight.outcome$.pipe(mergeMap(() => join$));
    });
    return join$;
  }

  #start(entry: Entry, dispatch: Dispatch): Observable<Outcome> {
    const { table, activity } = this.#parts;
    const { operation } = dispatch;
    const isMore = operation === 'loadMore';
    const since = table.watch();
    const pageAt = (cursors: Cursor[]): Observable<Fetched> => this.#page(entry, dispatch, cursors);
    const land = (rows?: Iterable<TableRow>): void => {
      if (entry.flight?.since !== since) return;
      entry.flight = undefined;
      this.#onChange(entry, rows);
      table.unwatch(since);
    };
    const outcome$ = new Observable<Outcome>((out) => {
      // One step to the very end, or a reload that the answer calls for would join this fetch.
      const end = (outcome: Outcome, pages?: Fetched[]): void =>
        activity.step(() => {
          // The step may have begun with a reset.
          if (out.closed) return;
          const rows = pages && this.#store(entry, pages, since, isMore);
          entry.last = { operation, outcome };
          land(rows);
          out.next(outcome);
          out.complete();
        });
      out.add(
        walkPages({ table, writes: this.#writes, pageAt }, entry, isMore).subscribe({
          next: (pages) => end(outcomeOf(pages), pages),
          error: (error: unknown) => end({ kind: 'failed', error }),
        }),
      );
      return () => activity.step(() => land());
    }).pipe(share());
    entry.isDue ||= !isMore;
    entry.flight = { operation, since, outcome$ };
    this.#onChange(entry);
    return outcome$;
  }

  #page(entry: Entry, dispatch: Dispatch, cursors: Cursor[]): Observable<Fetched> {
    const { table, payload, activity, whenReady } = this.#parts;
    const { request, timeout, retry = 0, partial } = this.#settings;
    const tell = (step: Step): boolean =>
      activity.step(() => {
        if (!entry.flight) return false;
        entry.flight.isRetrying = step.type === 'retrying';
        this.#onChange(entry);
        activity.tell(dispatch, undefined, step);
        return true;
      });
    const known = (value: Fields): Fields | undefined =>
      table.find(table.idOf(value) as EntityId)?.state.confirmed;
    const askedAt = table.tick();
    let attempt = 0;
    return defer(() => {
      const extra = { attempt: ++attempt, page: entry.page, cursor: cursors.at(-1) };
      if (!tell({ type: 'started', attempt })) return EMPTY;
      return whenReady(entry.query, (query) => {
        // If the owner has changed during the wait, this ends the fetch.
        activity.sync();
        return entry.flight ? send((context) => request(query, context), extra, timeout) : EMPTY;
      });
    }).pipe(
      retrying(retry, (error) => tell({ type: 'retrying', error })),
      catchError((error: unknown) => {
        // Some servers say so of a page that deletes have emptied.
        if (entry.page > 1 && entry.length && saysMissing(error))
          return of({ value: [], body: [] });
        throw error;
      }),
      mergeMap((reply) => {
        const page = readPage(reply, (items) =>
          payload.entities(items, partial ? known : undefined),
        );
        return page instanceof Promise ? page : [page];
      }),
      map((page) => this.#checked(entry, { ...page, cursors, askedAt })),
    );
  }

  /** A server that does not know the name of the page parameter answers with the first page. */
  #checked({ query, page: number }: Entry, page: Fetched): Fetched {
    const { table, cache } = this.#parts;
    if (number === 1 || page.cursors.length || !page.items.length) return page;
    const first = cache.find({ query, page: 1 });
    const isCurrent =
      first && first.since > this.#writes.writtenAt && first.end?.total === page.total;
    const ids = isCurrent && [...first.rows].slice(0, first.length).map((row) => row.currentId);
    if (!equal(ids, page.items.map(table.idOf))) return page;
    throw new PayloadError(
      `page ${number}`,
      typeof ngDevMode === 'undefined' || ngDevMode
        ? 'the rows of page 1 (the server spells its page parameter another way: give restApi a dialect, such as jsonServer, feathers or odata, or "params")'
        : 'the rows of page 1',
    );
  }

  /** Applies all the pages at once, so that the screen does not jump. */
  #store(entry: Entry, pages: Fetched[], since: number, isMore: boolean): Set<TableRow> {
    const { table, coverage, membership, memberships } = this.#parts;
    const source = {
      kind: 'summary',
      name: 'withListRequest',
      partial: this.#settings.partial,
    } as const;
    const last = pages[pages.length - 1];
    const entities = pages.length > 1 ? pages.flatMap(({ items }) => items) : last.items;
    coverage.noteSummaries(entities);
    const { rows, gone } = table.ingest(entities, since, (state, entity) =>
      coverage.cover(source, state, entity),
    );
    const { cursors, askedAt, next } = last;
    // Writes between two pages blur their totals. But a list that is read to its end can be counted.
    const isCountable =
      cursors.length > 0 && next === undefined && entry.page === 1 && isPositional(cursors.at(-1));
    const first = pages[0].total;
    const total =
      isCountable || typeof first !== 'number'
        ? undefined
        : Math.min(first - gone, last.total ?? first);
    entry.end = { cursors, askedAt, total: last.total, next: repeats(last) ? undefined : next };
    // With new rows at its top, a list that was read back to its start is a new answer.
    if (isMore && !pages[0].cursors.length && rows.size && !entry.rows.has([...rows][0]))
      entry.keepsAdded = true;
    else if (isMore) {
      let isPastEnd = false;
      // The store's own list knows of every create.
      const lists = [...memberships].filter((list) => list === membership || list.shows(entry));
      for (const row of rows) {
        // The first page's total did not count it, and from now on nothing else will.
        if (
          entry.total !== undefined &&
          !entry.rows.has(row) &&
          lists.some((list) => list.isNewSince(row, entry.since))
        )
          entry.total++;
        // By position, the server's order holds from the first row that the list lacked.
        if (!entry.rows.has(row)) isPastEnd = isPositional(cursors.at(-1));
        else if (isPastEnd) entry.rows.delete(row);
        entry.rows.add(row);
      }
      entry.total = isCountable ? undefined : (entry.total ?? total);
      return rows;
    }
    const before = entry.rows;
    Object.assign(entry, { rows, total, since, answeredAt: Date.now(), isDue: false });
    entry.length = pages[0].items.length || entry.length;
    for (const row of before) {
      if (rows.has(row)) continue;
      // One replica may have a created row, and the next not yet.
      if (row.draft && mayLag(row.state, since)) rows.add(row);
      else table.sweep(row);
    }
    return rows;
  }
}

function outcomeOf(pages: Fetched[]): Outcome {
  const last = pages[pages.length - 1];
  if (!repeats(last)) return SUCCEEDED;
  const expected =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? 'a new cursor as "next", or none on the last page (does the request send the cursor?)'
      : 'a new cursor as "next"';
  return { kind: 'failed', error: new PayloadError(expected, `${describe(last.next)} again`) };
}
