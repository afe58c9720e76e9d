import { ɵcheckOptions as checkOptions, ɵrules as rules } from 'request-store/rx';
import {
  defaultIfEmpty,
  defer,
  mergeMap,
  type Observable,
  of,
  Subject,
  takeUntil,
  timer,
} from 'rxjs';
import type { Ticket } from '../operations/activity';
import { CANCELLED, IGNORED, type Outcome, SUCCEEDED, SUPERSEDED } from '../operations/outcome';
import type { Pipeline } from '../operations/pipeline';
import type { TableRow } from '../rows/row';
import { copy, equal } from '../rows/values';
import { type Entry, isSameTarget, ListCache, type Target } from './list-cache';
import { ListFetcher } from './list-fetcher';
import type { ListSettings } from './list-options';
import { ListView } from './list-view';
import { type Load, LoadLane } from './load-lane';

/** Decides which entry the screen shows, and when it is fetched. */
export class ListLoader {
  readonly view: ListView;
  readonly cache: ListCache;
  private readonly fetcher: ListFetcher;
  private readonly lane: LoadLane;
  /** Fires when another entry becomes the current one. */
  private readonly left$ = new Subject<void>();
  private selected: Target | undefined;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly settings: ListSettings,
  ) {
    const { table, activity } = pipeline;
    this.view = new ListView(pipeline);
    this.cache = new ListCache(table, settings.cacheSize ?? 20, settings.staleTime ?? 0);
    this.fetcher = new ListFetcher(pipeline, settings, (entry, rows) => this.onFetch(entry, rows));
    this.lane = new LoadLane(
      activity,
      (load) => this.run(load),
      () => this.publish(),
    );
  }

  /** The target of the newest load that the strategy has let stand. */
  private get asked(): Target | undefined {
    const newest = this.lane.open.at(-1);
    return newest && !newest.isSent ? newest.target : this.selected;
  }

  /** Without a page, an equal query stays on its page and a changed one starts from the first. */
  load(query: unknown, page?: number): Promise<Outcome> {
    return this.dispatch('load', query, (ticket) => {
      const { debounce = 0, skip, strategy = 'switch' } = this.settings;
      const { asked } = this;
      const isChanged = !asked || !equal(asked.query, query);
      const target = isChanged
        ? { query: copy(query), page: page ?? 1 }
        : { ...asked, page: page ?? asked.page };
      const wait = !isChanged
        ? 0
        : typeof debounce === 'number'
          ? debounce
          : debounce(query, asked?.query);
      checkOptions('load', { page, debounce: wait }, { page: rules.count, debounce: rules.time });
      if (skip?.(query)) {
        this.lane.withdrawAll(SUPERSEDED);
        this.select(target, undefined);
        return this.pipeline.activity.close(ticket, IGNORED);
      }
      this.lane.add(strategy, target, wait, ticket);
    });
  }

  loadPage(page: number): Promise<Outcome> {
    return this.asked ? this.load(this.asked.query, page) : Promise.resolve(IGNORED);
  }

  /** Fetches the current entry: all of it again, or its next page. */
  continue(operation: 'reload' | 'loadMore'): Promise<Outcome> {
    const entry = this.cache.current;
    return this.dispatch(operation, entry?.query, (ticket) => {
      // A load that is still being debounced will bring fresh rows by itself.
      const waiting =
        entry && !entry.flight && this.lane.open.find((load) => isSameTarget(load.target, entry));
      if (waiting && operation === 'reload') return void waiting.tickets.push(ticket);
      const outcome$ = entry && !waiting ? this.fetcher.fetch(entry, ticket) : of(IGNORED);
      this.settle(ticket, outcome$.pipe(takeUntil(this.left$), defaultIfEmpty(SUPERSEDED)));
    });
  }

  prefetch(query: unknown, page = 1): Promise<Outcome> {
    return this.dispatch('prefetch', query, (ticket) => {
      checkOptions('prefetch', { page }, { page: rules.count });
      const entry = this.settings.skip?.(query)
        ? undefined
        : this.cache.obtain({ query: copy(query), page });
      this.settle(
        ticket,
        entry && entry !== this.cache.current && this.cache.isStale(entry)
          ? this.fetcher.fetch(entry, ticket)
          : of(IGNORED),
      );
    });
  }

  invalidate(matches: (query: unknown) => boolean = () => true): Promise<Outcome> {
    const { entries, current } = this.cache;
    const now = this.pipeline.table.tick();
    for (const entry of entries) if (matches(entry.query)) entry.staleAt = now;
    return current?.staleAt === now ? this.continue('reload') : Promise.resolve(IGNORED);
  }

  refreshIfStale(): void {
    const { current } = this.cache;
    if (current && this.cache.isStale(current)) void this.continue('reload');
  }

  private dispatch(
    operation: string,
    input: unknown,
    begin: (ticket: Ticket) => void,
  ): Promise<Outcome> {
    const { table, activity } = this.pipeline;
    return new Promise((resolve) =>
      activity.step(() => {
        const ticket = { order: table.tick(), operation, input, resolve };
        if (activity.isDestroyed) return activity.dismiss(ticket, CANCELLED);
        activity.open(ticket);
        try {
          begin(ticket);
        } catch (error) {
          activity.refuse(ticket, error);
        }
      }),
    );
  }

  private settle(ticket: Ticket, outcome$: Observable<Outcome>): void {
    const { activity } = this.pipeline;
    outcome$
      .pipe(takeUntil(activity.destroyed$), defaultIfEmpty(CANCELLED))
      .subscribe((outcome) => activity.step(() => activity.close(ticket, outcome)));
  }

  /** A load's turn has come. */
  private run(load: Load): Observable<Outcome> {
    const { cache, fetcher } = this;
    load.isSent = true;
    const entry = cache.obtain(load.target);
    const needsFetch = entry === cache.shown ? cache.isInvalid(entry) : cache.isStale(entry);
    const unneeded: Outcome = entry === cache.current ? IGNORED : SUCCEEDED;
    this.select(load.target, entry);
    if (!needsFetch) return of(unneeded);
    entry.isDue = true;
    // A prefetch may be answered during the wait.
    const fetch$ = defer(() =>
      cache.isInvalid(entry) ? fetcher.fetch(entry, load.tickets[0]) : of(SUCCEEDED),
    );
    return load.wait ? timer(load.wait).pipe(mergeMap(() => fetch$)) : fetch$;
  }

  private select(target: Target, entry: Entry | undefined): void {
    const { cache } = this;
    const before = cache.current;
    cache.current = entry;
    this.selected = target;
    if (entry !== before) this.left$.next();
    this.view.aim(target);
    if (entry !== cache.shown && (!entry || entry.since)) this.show(entry, []);
    this.publish();
  }

  private onFetch(entry: Entry, rows?: Iterable<TableRow>): void {
    // It may have been trimmed between two fetches that follow each other.
    this.cache.entries.add(entry);
    if (rows && entry === this.cache.current) this.show(entry, rows);
    this.publish();
  }

  private show(entry: Entry | undefined, fetched: Iterable<TableRow>): void {
    this.cache.show(entry);
    this.pipeline.listShown$.next(fetched);
  }

  private publish(): void {
    this.cache.trim();
    const isWaiting = this.lane.open.some(
      ({ isSent, target }) => !isSent || target === this.selected,
    );
    this.view.update(this.cache.current, isWaiting);
  }
}
