import { statedStream, ɵretrying as retrying, ɵdescribe as describe } from 'request-store/rx';
import {
  defer,
  EMPTY,
  expand,
  filter,
  finalize,
  map,
  mergeMap,
  type Observable,
  of,
  share,
  toArray,
} from 'rxjs';
import type { Ticket } from '../operations/activity';
import { afterRead } from '../operations/aftermath';
import { IGNORED, type Outcome, SUCCEEDED } from '../operations/outcome';
import type { Pipeline } from '../operations/pipeline';
import type { Step } from '../operations/request-event';
import { send } from '../operations/send';
import { PayloadError } from '../rows/payload';
import type { TableRow } from '../rows/row';
import type { Fields } from '../rows/row-state';
import type { Ingested } from '../rows/table';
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
  /** `onChange` hears of each start and end of a fetch, with the rows that it brought. */
  constructor(
    private readonly pipeline: Pipeline,
    private readonly settings: ListSettings,
    private readonly onChange: (entry: Entry, rows?: Iterable<TableRow>) => void,
  ) {}

  /** A fetch is shared by those who ask for the same, and aborted when the last of them leaves. */
  fetch(entry: Entry, ticket: Ticket): Observable<Outcome> {
    const isMore = ticket.operation === 'loadMore';
    const notBefore = isMore ? 0 : Math.max(entry.staleAt, this.pipeline.table.writtenAt);
    const join$: Observable<Outcome> = defer(() => {
      const { flight } = entry;
      if (!flight)
        return isMore && entry.next === undefined ? of(IGNORED) : this.start(entry, ticket);
      const serves = isMore === (flight.operation === 'loadMore') && flight.since > notBefore;
      // Aborting the older fetch instead would let a run of writes keep every answer away.
      return serves ? flight.outcome$ : flight.outcome$.pipe(mergeMap(() => join$));
    });
    return join$;
  }

  private start(entry: Entry, ticket: Ticket): Observable<Outcome> {
    const { table, activity } = this.pipeline;
    const { operation } = ticket;
    const isMore = operation === 'loadMore';
    const since = table.watch();
    const land = (rows?: Iterable<TableRow>): void => {
      if (entry.flight?.since !== since) return;
      entry.flight = undefined;
      this.onChange(entry, rows);
      table.unwatch(since);
    };
    let stored: Ingested | undefined;
    const outcome$ = statedStream(this.pages(entry, ticket, isMore), []).pipe(
      filter(({ isLoading }) => !isLoading),
      map(({ hasError, error, result: pages }) =>
        activity.step(() => {
          if (!hasError) stored = this.store(entry, pages, since, isMore);
          const outcome = hasError ? ({ kind: 'failed', error } as const) : verdictOn(pages);
          entry.last = { operation, outcome };
          land(stored?.rows);
          return outcome;
        }),
      ),
      finalize(() =>
        activity.step(() => {
          land();
          // Only now, or a reload would join the load that is just ending.
          if (stored) afterRead(this.pipeline, stored.doubted);
        }),
      ),
      share(),
    );
    entry.isDue ||= !isMore;
    entry.flight = { operation, since, outcome$ };
    this.onChange(entry);
    return outcome$;
  }

  /** The next page, or as many pages as are loaded, each from the new cursor of the one before. */
  private pages(entry: Entry, ticket: Ticket, isMore: boolean): Observable<Fetched[]> {
    const { table, activity } = this.pipeline;
    const { request, timeout, retry = 0 } = this.settings;
    const tell = (step: Step): boolean =>
      activity.step(() => {
        if (entry.flight) entry.flight.isRetrying = step.type === 'retrying';
        this.onChange(entry);
        activity.tell(ticket, undefined, step);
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
          const page = readPage(value, table.payload);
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
  private store(entry: Entry, pages: Fetched[], since: number, isMore: boolean): Ingested {
    const { table } = this.pipeline;
    const last = pages[pages.length - 1];
    const ingested = table.ingest(
      pages.flatMap(({ items }) => items),
      since,
    );
    const { rows, gone } = ingested;
    const total = typeof pages[0].total === 'number' ? pages[0].total - gone : undefined;
    entry.cursors = last.cursors;
    entry.next = repeats(last) ? undefined : (last.next ?? undefined);
    if (isMore) {
      for (const row of rows) {
        // The first page's total did not count it, and from now on nothing else will.
        if (entry.total !== undefined && !entry.rows.has(row) && table.membership.isCreated(row))
          entry.total++;
        entry.rows.add(row);
      }
      entry.total ??= total;
    } else {
      const before = entry.rows;
      Object.assign(entry, { rows, total, since, answeredAt: Date.now(), isDue: false });
      for (const row of before) if (!rows.has(row)) table.sweep(row);
    }
    return ingested;
  }
}

function verdictOn(pages: Fetched[]): Outcome {
  const last = pages[pages.length - 1];
  if (!repeats(last)) return SUCCEEDED;
  const expected =
    'a new cursor as "next", or none on the last page (does the request send the cursor?)';
  return { kind: 'failed', error: new PayloadError(expected, `${describe(last.next)} again`) };
}
