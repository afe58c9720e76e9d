import { ɵcheckOptions as checkOptions, ɵdescribe as describe } from 'request-store/rx';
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
import type { Dispatch } from '../calls/dispatch';
import { CANCELLED, IGNORED, type Outcome, SUCCEEDED, SUPERSEDED } from '../calls/outcome';
import type { TableRow } from '../rows/row';
import { copy, equal } from '../rows/values';
import type { ListParts } from './membership';
import { followWrites } from './follow-writes';
import { type Entry, isSameTarget, ListCache, type Target } from './list-cache';
import { ListFetcher } from './list-fetcher';
import type { ListSettings } from './list-options';
import { ListSignals } from './list-signals';
import { type Load, LoadLane } from './load-lane';

declare const ngDevMode: unknown;

type Needs = Pick<
  ListParts,
  'table' | 'payload' | 'activity' | 'seams' | 'operations' | 'membership' | 'slowAfter'
>;

/** Checked in production too, since a page number often comes from a URL. */
function checkPage(owner: string, page: number): void {
  if (Number.isInteger(page) && page > 0) return;
  throw new TypeError(
    `${owner}: "page" must be a whole number of 1 or more, but got ${describe(page)}. (request-store)`,
  );
}

/** Decides which entry the screen shows, and when it is fetched. */
export class ListLoader {
  readonly signals: ListSignals;
  readonly cache: ListCache;
  readonly #fetcher: ListFetcher;
  readonly #lane: LoadLane;
  /** Fires when another entry becomes the current one. */
  readonly #left$ = new Subject<void>();
  #selected: Target | undefined;
  readonly #parts: Needs;
  readonly #settings: ListSettings;

  constructor(parts: Needs, settings: ListSettings) {
    this.#parts = parts;
    this.#settings = settings;
    const { table, activity, membership, slowAfter } = parts;
    const writes = followWrites(parts, () => void this.invalidate());
    this.signals = new ListSignals(activity, slowAfter);
    this.cache = new ListCache(table, writes, settings.cacheSize ?? 20, settings.staleTime ?? 0);
    this.#fetcher = new ListFetcher(parts, writes, settings, (entry, rows) =>
      this.#onFetch(entry, rows),
    );
    membership.follow(this.cache.entries);
    this.#lane = new LoadLane(
      activity,
      (load) => this.#run(load),
      () => this.#publish(),
    );
  }

  /** The target of the newest load that the strategy has let stand. */
  get #asked(): Target | undefined {
    const newest = this.#lane.open.at(-1);
    return newest && !newest.isSent ? newest.target : this.#selected;
  }

  /** Without a page, an equal query stays on its page and a changed one starts from the first. */
  load(query: unknown, page?: number): Promise<Outcome> {
    return this.#open('load', query, (dispatch) => {
      const { debounce = 0, skip, strategy = 'switch' } = this.#settings;
      const asked = this.#asked;
      const isChanged = !asked || !equal(asked.query, query);
      const target = isChanged
        ? { query: copy(query), page: page ?? 1 }
        : { ...asked, page: page ?? asked.page };
      const wait = !isChanged
        ? 0
        : typeof debounce === 'number'
          ? debounce
          : debounce(query, asked?.query);
      if (page !== undefined) checkPage('load', page);
      if (typeof ngDevMode === 'undefined' || ngDevMode)
        checkOptions('load', { debounce: wait }, (rules) => ({ debounce: rules.time }));
      if (skip?.(query)) {
        this.#lane.withdrawAll(SUPERSEDED);
        this.#select(target, undefined);
        return this.#parts.activity.close(dispatch, IGNORED);
      }
      this.#lane.add(strategy, target, wait, dispatch);
    });
  }

  loadPage(page: number): Promise<Outcome> {
    return this.#asked ? this.load(this.#asked.query, page) : Promise.resolve(IGNORED);
  }

  /** Fetches the current entry: all of it again, or its next page. */
  continue(operation: 'reload' | 'loadMore'): Promise<Outcome> {
    const entry = this.cache.current;
    return this.#open(operation, entry?.query, (dispatch) => {
      // A load that is still being debounced will bring fresh rows by itself.
      const waiting =
        entry && !entry.flight && this.#lane.open.find((load) => isSameTarget(load.target, entry));
      if (waiting && operation === 'reload') return void waiting.dispatches.push(dispatch);
      const outcome$ = entry && !waiting ? this.#fetcher.fetch(entry, dispatch) : of(IGNORED);
      this.#settle(dispatch, outcome$.pipe(takeUntil(this.#left$), defaultIfEmpty(SUPERSEDED)));
    });
  }

  prefetch(query: unknown, page = 1): Promise<Outcome> {
    return this.#open('prefetch', query, (dispatch) => {
      checkPage('prefetch', page);
      const entry = this.#settings.skip?.(query)
        ? undefined
        : this.cache.obtain({ query: copy(query), page });
      this.#settle(
        dispatch,
        entry && entry !== this.cache.current && this.cache.isStale(entry)
          ? this.#fetcher.fetch(entry, dispatch)
          : of(IGNORED),
      );
    });
  }

  invalidate(matches: (query: unknown) => boolean = () => true): Promise<Outcome> {
    const { entries, current } = this.cache;
    const now = this.#parts.table.tick();
    for (const entry of entries) if (matches(entry.query)) entry.staleAt = now;
    return current?.staleAt === now ? this.continue('reload') : Promise.resolve(IGNORED);
  }

  refreshIfStale(): void {
    const { current } = this.cache;
    if (current && this.cache.isStale(current)) void this.continue('reload');
  }

  #open(operation: string, input: unknown, begin: (dispatch: Dispatch) => void): Promise<Outcome> {
    const { table, activity } = this.#parts;
    return new Promise((resolve) =>
      activity.step(() => {
        const dispatch = { order: table.tick(), operation, input, resolve };
        if (activity.isDestroyed) return activity.openAndClose(dispatch, CANCELLED);
        activity.open(dispatch);
        try {
          begin(dispatch);
        } catch (error) {
          activity.refuse(dispatch, error);
        }
      }),
    );
  }

  #settle(dispatch: Dispatch, outcome$: Observable<Outcome>): void {
    const { activity } = this.#parts;
    outcome$
      .pipe(takeUntil(activity.destroyed$), defaultIfEmpty(CANCELLED))
      .subscribe((outcome) => activity.step(() => activity.close(dispatch, outcome)));
  }

  /** A load's turn has come. */
  #run(load: Load): Observable<Outcome> {
    const [cache, fetcher] = [this.cache, this.#fetcher];
    load.isSent = true;
    const entry = cache.obtain(load.target);
    const needsFetch = entry === cache.shown ? cache.isInvalid(entry) : cache.isStale(entry);
    const unneeded: Outcome = entry === cache.current ? IGNORED : SUCCEEDED;
    this.#select(load.target, entry);
    if (!needsFetch) return of(unneeded);
    entry.isDue = true;
    // A prefetch may be answered during the wait.
    const fetch$ = defer(() =>
      cache.isInvalid(entry) ? fetcher.fetch(entry, load.dispatches[0]) : of(SUCCEEDED),
    );
    return load.wait ? timer(load.wait).pipe(mergeMap(() => fetch$)) : fetch$;
  }

  #select(target: Target, entry: Entry | undefined): void {
    const { cache } = this;
    const before = cache.current;
    cache.current = entry;
    this.#selected = target;
    if (entry !== before) this.#left$.next();
    this.signals.aim(target);
    if (entry !== cache.shown && (!entry || entry.since)) this.#show(entry, []);
    this.#publish();
  }

  #onFetch(entry: Entry, rows?: Iterable<TableRow>): void {
    // It may have been trimmed between two fetches that follow each other.
    this.cache.entries.add(entry);
    if (rows && entry === this.cache.current) this.#show(entry, rows);
    this.#publish();
  }

  #show(entry: Entry | undefined, fetched: Iterable<TableRow>): void {
    this.cache.shown = entry;
    this.#parts.membership.show(entry, fetched);
  }

  #publish(): void {
    this.cache.trim();
    const isWaiting = this.#lane.open.some(
      ({ isSent, target }) => !isSent || target === this.#selected,
    );
    this.signals.update(this.cache.current, isWaiting);
  }
}
