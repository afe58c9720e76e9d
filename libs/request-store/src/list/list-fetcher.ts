import { ɵretrying as retrying, ɵdescribe as describe } from 'request-store/rx';
import { defer, EMPTY, expand, map, mergeMap, Observable, of, share, toArray } from 'rxjs';
import type { Dispatch } from '../calls/dispatch';
import { IGNORED, type Outcome, SUCCEEDED } from '../calls/outcome';
import type { Step } from '../calls/request-event';
import { send } from '../calls/send';
import { PayloadError } from '../answers/payload';
import type { TableRow } from '../rows/row';
import type { Fields } from '../rows/values';
import type { ListParts } from './membership';
import type { Writes } from './follow-writes';
import type { Entry } from './list-cache';
import type { ListSettings } from './list-options';
import { type Cursor, type Page, readPage } from './page';

interface Fetched extends Page<Fields> {
  /** Every cursor used up to and including this page. */
  readonly cursors: Cursor[];
}

const repeats = ({ next, cursors }: Fetched): boolean => cursors.includes(next as Cursor);

/** Fills entries from the server, with one fetch at a time for each. */
export class ListFetcher {
  readonly #parts: Pick<ListParts, 'table' | 'payload' | 'activity' | 'membership'>;
  readonly #writes: Writes;
  readonly #settings: ListSettings;
  readonly #onChange: (entry: Entry, rows?: Iterable<TableRow>) => void;

  /** `onChange` hears of each start and end of a fetch, with the rows that it brought. */
  constructor(
    parts: Pick<ListParts, 'table' | 'payload' | 'activity' | 'membership'>,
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
        return isMore && entry.next === undefined ? of(IGNORED) : this.#start(entry, dispatch);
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
          const rows = pages && this.#store(entry, pages, since, isMore);
          entry.last = { operation, outcome };
          land(rows);
          out.next(outcome);
          out.complete();
        });
      out.add(
        this.#pages(entry, dispatch, isMore).subscribe({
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

  /** The next page, or as many pages as are loaded, each from the new cursor of the one before. */
  #pages(entry: Entry, dispatch: Dispatch, isMore: boolean): Observable<Fetched[]> {
    const { payload, activity } = this.#parts;
    const { request, timeout, retry = 0 } = this.#settings;
    const tell = (step: Step): boolean =>
      activity.step(() => {
        if (entry.flight) entry.flight.isRetrying = step.type === 'retrying';
        this.#onChange(entry);
        activity.tell(dispatch, undefined, step);
        return true;
      });
    const pageAt = (cursors: Cursor[], attempt = 0): Observable<Fetched> =>
      defer(() => {
        const extra = { attempt: ++attempt, page: entry.page, cursor: cursors.at(-1) };
        tell({ type: 'started', attempt });
        return send((context) => request(entry.query, context), extra, timeout);
      }).pipe(
        retrying(retry, (error) => tell({ type: 'retrying', error })),
        mergeMap((value) => {
          const page = readPage(value, payload);
          return page instanceof Promise ? page : [page];
        }),
        map((page) => ({ ...page, cursors })),
      );
    return pageAt(isMore ? [...entry.cursors, entry.next as Cursor] : []).pipe(
      expand((page) => {
        const { next, cursors } = page;
        const isLast =
          next === undefined || repeats(page) || cursors.length >= entry.cursors.length;
        return isLast ? EMPTY : pageAt([...cursors, next as Cursor]);
      }),
      toArray(),
    );
  }

  /** Applies all the pages at once, so that the screen does not jump. */
  #store(entry: Entry, pages: Fetched[], since: number, isMore: boolean): Set<TableRow> {
    const { table, membership } = this.#parts;
    const last = pages[pages.length - 1];
    const { rows, gone } = table.ingest(
      pages.flatMap(({ items }) => items),
      since,
    );
    const total = typeof pages[0].total === 'number' ? pages[0].total - gone : undefined;
    entry.cursors = last.cursors;
    entry.next = repeats(last) ? undefined : (last.next ?? undefined);
    if (isMore) {
      for (const row of rows) {
        // The first page's total did not count it, and from now on nothing else will.
        if (entry.total !== undefined && !entry.rows.has(row) && membership.isCreated(row))
          entry.total++;
        entry.rows.add(row);
      }
      entry.total ??= total;
    } else {
      const before = entry.rows;
      Object.assign(entry, { rows, total, since, answeredAt: Date.now(), isDue: false });
      for (const row of before) if (!rows.has(row)) table.sweep(row);
    }
    return rows;
  }
}

function outcomeOf(pages: Fetched[]): Outcome {
  const last = pages[pages.length - 1];
  if (!repeats(last)) return SUCCEEDED;
  const expected =
    'a new cursor as "next", or none on the last page (does the request send the cursor?)';
  return { kind: 'failed', error: new PayloadError(expected, `${describe(last.next)} again`) };
}
