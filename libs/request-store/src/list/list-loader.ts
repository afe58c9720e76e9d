import { ɵcheckOptions as checkOptions, ɵdescribe as describe } from 'request-store/rx';
import {
  defaultIfEmpty,
  defer,
  mergeMap,
  type Observable,
  of,
  Subject,
  takeUntil,
  tap,
  timer,
} from 'rxjs';
import type { Dispatch } from '../calls/dispatch';
import { CANCELLED, IGNORED, type Outcome, SUCCEEDED, SUPERSEDED } from '../calls/outcome';
import type { TableRow } from '../rows/row';
import { copy, equal } from '../rows/values';
import type { ListParts, Membership } from './membership';
import {
  type Entry,
  isInvalid,
  isSameTarget,
  type ListCache,
  type Showing,
  type Target,
} from './list-cache';
import type { ListFetcher } from './list-fetcher';
import type { ListSettings } from './list-options';
import { isPositional } from './page';
import { ListSignals } from './list-signals';
import { type Load, LoadLane } from './load-lane';

declare const ngDevMode: unknown;

interface Needs extends Pick<ListParts, 'table' | 'activity' | 'membership' | 'slowAfter'> {
  readonly cache: ListCache;
  readonly fetcher: ListFetcher;
  readonly settings: ListSettings;
}

/** Checked in production too, since a page number often comes from a URL. */
function checkPage(owner: string, page: number): void {
  if (Number.isInteger(page) && page > 0) return;
  throw new TypeError(
    `${owner}: "page" must be a whole number of 1 or more, but got ${describe(page)}. (request-store)`,
  );
}

/** Decides which entry one list shows, and when it is fetched. */
export class ListLoader implements Showing {
  readonly signals: ListSignals;
  current: Entry | undefined;
  shown: Entry | undefined;
  /** When it turned to the current entry, on the table's clock. */
  selectedAt = 0;
  readonly #parts: Needs;
  readonly #lane: LoadLane;
  /** Fires when another entry becomes the current one. */
  readonly #left$ = new Subject<void>();
  readonly #stopped$ = new Subject<void>();
  #selected: Target | undefined;
  /** When a first fetch began whose answer may be from before rows moved between pages. */
  #outdatedAt = 0;
  /** Whether the app turns pages: it has named a page for this query. */
  #isNumbered = false;

  constructor(parts: Needs) {
    const { activity, slowAfter } = (this.#parts = parts);
    this.signals = new ListSignals(activity, slowAfter);
    this.#lane = new LoadLane(
      activity,
      (load) => this.#run(load),
      () => this.#publish(),
    );
  }

  get membership(): Membership {
    return this.#parts.membership;
  }

  /** The target of the newest load that the strategy has let stand. */
  get #asked(): Target | undefined {
    const newest = this.#lane.open.at(-1);
    return newest && !newest.isSent ? newest.target : this.#selected;
  }

  /** Without a page, an equal query stays on its page and a changed one starts from the first. */
  load(query: unknown, page?: number): Promise<Outcome> {
    return this.#open('load', query, (dispatch) => {
      const { debounce = 0, skip, strategy = 'switch' } = this.#parts.settings;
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
      this.#isNumbered = page !== undefined || (this.#isNumbered && !isChanged);
      if (skip?.(query)) {
        this.#lane.withdrawAll(SUPERSEDED);
        this.#select(target, undefined);
        return this.#parts.activity.close(dispatch, IGNORED);
      }
      this.#lane.add(strategy, target, wait, dispatch);
    });
  }

  loadPage(page: number): Promise<Outcome> {
    this.#parts.activity.sync();
    return this.#asked ? this.load(this.#asked.query, page) : Promise.resolve(IGNORED);
  }

  /** Fetches the current entry: all of it again, or its next page. */
  continue(operation: 'reload' | 'loadMore', keepsAdded = false): Promise<Outcome> {
    this.#parts.activity.sync();
    const entry = this.current;
    if (entry && operation === 'reload') entry.keepsAdded = keepsAdded;
    return this.#open(operation, entry?.query, (dispatch) => {
      // A load that is still being debounced will bring fresh rows by itself.
      const waiting =
        entry && !entry.flight && this.#lane.open.find((load) => isSameTarget(load.target, entry));
      if (waiting && operation === 'reload') return void waiting.dispatches.push(dispatch);
      const outcome$ = entry && !waiting ? this.#parts.fetcher.fetch(entry, dispatch) : of(IGNORED);
      this.#settle(dispatch, outcome$.pipe(takeUntil(this.#left$), defaultIfEmpty(SUPERSEDED)));
    });
  }

  prefetch(query: unknown, page = 1): Promise<Outcome> {
    return this.#open('prefetch', query, (dispatch) => {
      checkPage('prefetch', page);
      const { settings, cache, fetcher } = this.#parts;
      const entry = settings.skip?.(query) ? undefined : cache.obtain({ query: copy(query), page });
      if (entry) cache.review(entry);
      this.#settle(
        dispatch,
        entry && entry !== this.current && cache.isStale(entry, this)
          ? fetcher.fetch(entry, dispatch)
          : of(IGNORED),
      );
    });
  }

  /** Ends all its loads as cancelled. */
  stop(): void {
    this.#lane.withdrawAll(CANCELLED);
    this.#stopped$.next();
  }

  /** Goes back to where it was before its first load. */
  clear(): void {
    this.stop();
    this.#select(undefined, undefined);
  }

  /** Whether a row that comes or goes can shift others onto the page on screen, or off it. */
  get #isShifting(): boolean {
    const { current: entry, shown } = this;
    if (!entry?.end || entry !== shown || entry.end.cursors.length) return false;
    const { next } = entry.end;
    // A server may offer a true cursor beside its page numbers.
    const hasNextPage =
      next === undefined
        ? (entry.total ?? 0) > entry.rows.size
        : this.#isNumbered || isPositional(next);
    return entry.page > 1 || hasNextPage;
  }

  /** False where `refill` would do nothing. */
  get mayRefill(): boolean {
    return !!this.current?.flight || this.#isShifting;
  }

  /** Reads a numbered page again, so that it ends where the next one now starts. */
  refill(): void {
    const entry = this.current;
    if (entry?.flight && !entry.end) this.#outdatedAt = entry.flight.since;
    // The row that the user has just created stays in sight, whichever page it belongs to.
    if (this.#isShifting) void this.continue('reload', true);
  }

  /** A row is moved to Bath, the user opens Bath, and only then is the move saved. */
  readonly catchUp = (): void => void (this.#parts.activity.isDestroyed || this.continue('reload'));

  /** Moves back from a page that has come to lie past the end. */
  #stepBack(entry: Entry, before: Entry | undefined): void {
    if (entry.page === 1 || entry.rows.size) return;
    const last =
      before && before !== entry && equal(before.query, entry.query) ? before : undefined;
    // A page that the user asks for at random stays, even if it is empty.
    const wasPromised =
      last &&
      (last.page > entry.page
        ? !last.rows.size && last.isLeft
        : (last.end?.total ?? 0) > (entry.total ?? Infinity) ||
          (last.end?.next !== undefined && last.page + 1 === entry.page));
    const length = entry.length || (wasPromised && (last.length || 1));
    if (!length) return;
    const page = Math.max(
      1,
      Math.min(entry.page - 1, Math.ceil((entry.total ?? Infinity) / length)),
    );
    entry.isLeft = true;
    this.#parts.activity.afterStep(
      () => this.#asked === this.#selected && this.current === entry && this.loadPage(page),
    );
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
      .pipe(takeUntil(this.#stopped$), defaultIfEmpty(CANCELLED))
      .subscribe((outcome) => activity.step(() => activity.close(dispatch, outcome)));
  }

  /** A load's turn has come. */
  #run(load: Load): Observable<Outcome> {
    const { cache, fetcher, activity } = this.#parts;
    load.isSent = true;
    const entry = cache.obtain(load.target);
    const needsFetch = entry === this.shown ? isInvalid(entry) : cache.isStale(entry, this);
    const unneeded: Outcome = entry === this.current ? IGNORED : SUCCEEDED;
    this.#select(load.target, entry);
    if (!needsFetch) return of(unneeded);
    entry.isDue = true;
    // A prefetch may be answered during the wait.
    const fetch$ = defer(() =>
      isInvalid(entry) ? fetcher.fetch(entry, load.dispatches[0]) : of(SUCCEEDED),
    );
    // If the owner has changed meanwhile, this ends the load.
    const sync = (): void => activity.sync();
    return load.wait
      ? timer(load.wait).pipe(
          tap(sync),
          mergeMap(() => fetch$),
        )
      : fetch$;
  }

  #select(target: Target | undefined, entry: Entry | undefined): void {
    const before = this.current;
    this.current = entry;
    this.#selected = target;
    if (entry !== before) {
      this.selectedAt = entry ? this.#parts.table.tick() : 0;
      this.#review(entry);
      this.#left$.next();
      if (before) before.keepsAdded = false;
    }
    this.signals.aim(target ?? { query: undefined, page: 1 });
    if (entry !== this.shown && (!entry || entry.since)) this.#show(entry, []);
    this.#review(before);
    this.#publish();
  }

  /** The current entry's fetch has started, or has ended with these rows. */
  onFetch(entry: Entry, rows?: Iterable<TableRow>): void {
    if (rows) {
      this.#stepBack(entry, this.shown);
      this.#show(entry, rows);
      if (entry.since === this.#outdatedAt)
        this.#parts.activity.afterStep(() => this.current === entry && this.refill());
      this.#outdatedAt = 0;
    }
    this.#publish();
  }

  #show(entry: Entry | undefined, fetched: Iterable<TableRow>): void {
    const before = this.shown;
    this.shown = entry;
    this.#parts.membership.show(entry, fetched);
    this.#review(before);
  }

  /** Tells the cache whether this list uses an entry. */
  #review(entry: Entry | undefined): void {
    if (!entry) return;
    if (entry === this.current || entry === this.shown) entry.lists.add(this);
    else entry.lists.delete(this);
    this.#parts.cache.review(entry);
  }

  #publish(): void {
    const isWaiting = this.#lane.open.some(
      ({ isSent, target }) => !isSent || target === this.#selected,
    );
    this.signals.update(this.current, this.shown, isWaiting);
  }
}
