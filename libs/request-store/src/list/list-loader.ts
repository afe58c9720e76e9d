import { signal } from '@angular/core';
import { statedStream } from 'request-store/rx';
import { finalize, mergeMap, type Observable, Subject, switchMap, takeUntil, tap } from 'rxjs';
import type { Ticket } from '../operations/activity';
import { CANCELLED, IGNORED, type Outcome, SUPERSEDED } from '../operations/outcome';
import type { Pipeline } from '../operations/pipeline';
import { type AttemptContext, send } from '../operations/send';
import type { Fields } from '../rows/row-state';
import { IDLE, type Status } from '../rows/status';
import { type Cursor, type Page, readPage } from './page';

/** The second argument of the list's `request`. */
export interface ListContext extends AttemptContext {
  /** The numbered page to fetch, from 1. */
  readonly page: number;
  /** The `next` of the page before, or undefined for the first. */
  readonly cursor: Cursor | undefined;
}

export interface ListSettings {
  readonly request: (query: unknown, context: ListContext) => unknown;
  readonly timeout?: number;
}

/** Loads the list. The newest query wins, and the old rows stay until it is answered. */
export class ListLoader {
  readonly status = signal<Status>(IDLE);
  private readonly tickets$ = new Subject<Ticket>();
  private last: Ticket | undefined;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly settings: ListSettings,
  ) {
    this.tickets$
      .pipe(
        switchMap((ticket) => this.fetch(ticket)),
        takeUntil(pipeline.activity.destroyed$),
      )
      .subscribe();
  }

  load(input: unknown, operation = 'load'): Promise<Outcome> {
    const { table, activity } = this.pipeline;
    return new Promise((resolve) =>
      activity.step(() => {
        const ticket = (this.last = { order: table.tick(), operation, input, resolve });
        if (activity.isDestroyed) return activity.dismiss(ticket, CANCELLED);
        activity.open(ticket);
        this.tickets$.next(ticket);
      }),
    );
  }

  reload(): Promise<Outcome> {
    return this.last ? this.load(this.last.input, 'reload') : Promise.resolve(IGNORED);
  }

  private fetch(ticket: Ticket): Observable<unknown> {
    const { table, activity, slowAfter } = this.pipeline;
    const { request, timeout } = this.settings;
    const base = { ...IDLE, operation: ticket.operation };
    const since = table.watch();
    const stopTimer = activity.timer(slowAfter, () =>
      this.status.update((status) => ({ ...status, isSlow: true })),
    );
    let outcome: Outcome | undefined;
    activity.tell(ticket, undefined, { type: 'started', attempt: 1 });
    const page$ = send(
      (context) => request(ticket.input, context),
      { attempt: 1, page: 1, cursor: undefined },
      timeout,
    ).pipe(
      mergeMap((value) => {
        const page = readPage(value, table.payload);
        return page instanceof Promise ? page : [page];
      }),
    );
    return statedStream(page$, undefined).pipe(
      tap(({ isLoading, hasError, error, result }) => {
        if (result) this.show(result, since);
        if (!isLoading)
          outcome = hasError ? { kind: 'failed', error } : { kind: 'succeeded', value: result };
        const phase = isLoading ? 'running' : hasError ? 'failed' : 'succeeded';
        this.status.set({ ...base, phase, isLoading, isLoaded: !!result, hasError, error });
      }),
      finalize(() =>
        activity.step(() => {
          stopTimer();
          table.unwatch(since);
          if (activity.isDestroyed) this.status.set(IDLE);
          activity.close(ticket, outcome ?? (activity.isDestroyed ? CANCELLED : SUPERSEDED));
        }),
      ),
    );
  }

  private show({ items, total }: Page<Fields>, since: number): void {
    const { table } = this.pipeline;
    const { lists } = table.membership;
    const { rows, gone } = table.ingest(items, since);
    const list = { rows, since, total: typeof total === 'number' ? total - gone : undefined };
    const old = [...lists];
    lists.clear();
    lists.add(list);
    table.show(list);
    for (const { rows } of old) for (const row of rows) table.sweep(row);
  }
}
