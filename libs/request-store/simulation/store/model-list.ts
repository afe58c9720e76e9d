import type { ModelRow } from './model-row';
import type { Fields } from './schedule';
import type { ListAnswer, ListRequest } from './server';
import { demand } from '../violation';

interface Listing {
  readonly query: ListRequest['query'];
  readonly page: number;
  hadRows?: boolean;
  hasNext?: boolean;
  /** Whether its answers leave the extra rows on screen. */
  keepsExtras?: boolean | 'perhaps';
  rows: ModelRow[];
  /** When the read of its first page began, or 0. */
  readAt: number;
  pages: number;
  reading?: { readonly at: number; readonly isMore: boolean; items: Fields[]; pages: number };
}

/** Predicts which rows are on screen, and in what order. */
export class ModelList {
  private readonly listings = new Map<string, Listing>();
  private wanted: Listing | undefined;
  private shown: Listing | undefined;
  /** Rows created or received since the list was read, with the time of that. */
  private readonly extras = new Map<ModelRow, number>();

  /** The query under which each of them came. They show under no other. */
  private readonly homes = new Map<ModelRow, Listing['query'] | undefined>();
  private readonly away = new Set<ModelRow>();
  private mustReload = false;

  private outdatedAt: number | undefined;

  /** Extra rows that a refill would have kept and a reload, in the same step, would not. */
  readonly undecided = new Set<ModelRow>();

  get rows(): ModelRow[] {
    const listed = this.shown?.rows.filter((row) => !this.extras.has(row)) ?? [];
    return [...listed, ...[...this.extras.keys()].filter((row) => !this.away.has(row))];
  }

  holds(row: ModelRow): boolean {
    if (this.extras.has(row) && !this.undecided.has(row)) return true;
    for (const { rows } of this.listings.values()) if (rows.includes(row)) return true;
    return false;
  }

  append(row: ModelRow, now: number): void {
    this.undecided.delete(row);
    if (!this.extras.has(row)) {
      this.homes.set(row, this.wanted?.query);
      this.away.delete(row);
    }
    if (this.extras.has(row) || !this.shown?.rows.includes(row)) this.extras.set(row, now);
  }

  /** Every answer that held the second row now holds the first. */
  replace(second: ModelRow, row: ModelRow): void {
    this.extras.delete(second);
    for (const listing of this.listings.values())
      listing.rows = listing.rows.map((other) => (other === second ? row : other));
  }

  remove(row: ModelRow): void {
    this.extras.delete(row);
    for (const listing of this.listings.values())
      listing.rows = listing.rows.filter((other) => other !== row);
  }

  load(target: Omit<ListRequest, 'cursor'>): void {
    const listing = this.listingOf(target);
    if (this.wanted && this.wanted !== listing) this.wanted.keepsExtras = false;
    this.wanted = listing;
    if (listing.readAt && listing !== this.shown) this.show(listing);
  }

  /** A row has vanished while a write that may have changed its id was in doubt. */
  lostTrack(): void {
    this.mustReload = true;
  }

  /** After a create or a delete a numbered page is read again, and that read keeps the extra rows. */
  reloaded(times: number, isReshaped: boolean): void {
    const { wanted, shown, mustReload } = this;
    this.mustReload = false;
    if (!wanted) return;
    demand(times || !mustReload, 8, 'a row in doubt vanished, and the list was not read again');
    // A page that was still loading then is too, once it has come, if the write was after its start.
    const isOwed = wanted === shown && wanted.readAt === this.outdatedAt;
    if (wanted === shown) this.outdatedAt = undefined;
    else if (isReshaped) this.outdatedAt = wanted.reading?.at;
    const hasOthers = wanted.page > 1 || !!wanted.hasNext;
    const isRefill = isReshaped && wanted === shown && hasOthers && wanted.pages === 1;
    demand(times || !isRefill, 5, 'a page whose rows have shifted was not read again');
    if (times) wanted.keepsExtras = isRefill ? times === 1 || 'perhaps' : isOwed && 'perhaps';
  }

  /** Whether the screen can tell if an extra row was kept. */
  isInSight(row: ModelRow): boolean {
    return !this.away.has(row);
  }

  decide(row: ModelRow, isKept: boolean): void {
    this.undecided.delete(row);
    if (!isKept) this.extras.delete(row);
  }

  /** Returns what to call if the request fails or is aborted. */
  asked(request: ListRequest, now: number): () => void {
    const listing = this.listingOf(request);
    if (!listing.reading || !request.cursor) {
      listing.reading = { at: now, isMore: !!request.cursor, items: [], pages: 0 };
    }
    const { reading } = listing;
    return () => {
      if (listing.reading === reading) listing.reading = undefined;
    };
  }

  /** A reload shows nothing until it has as many pages as before. */
  answered(
    request: ListRequest,
    { items, next }: ListAnswer,
    learn: (items: Fields[], since: number) => ModelRow[],
  ): void {
    const listing = this.listingOf(request);
    const { reading } = listing;
    if (!reading) return;
    reading.items.push(...items);
    if (++reading.pages < listing.pages && next && !reading.isMore) return;
    listing.reading = undefined;
    const rows = learn(reading.items, reading.at);
    if (reading.isMore)
      Object.assign(listing, {
        rows: [...new Set([...listing.rows, ...rows])],
        pages: listing.pages + 1,
      });
    else Object.assign(listing, { rows, readAt: reading.at, pages: reading.pages });
    listing.hasNext = !!next;
    listing.hadRows ||= !reading.isMore && reading.items.length > 0;
    if (listing !== this.wanted) return;
    const { query, page } = listing;
    const wasPromised = this.shown?.query === query && this.shown.page < page && this.shown.hasNext;
    this.show(listing);
    // Nobody is left on a page that has come to lie past the end.
    if (page > 1 && !listing.rows.length && (listing.hadRows || wasPromised))
      this.load({ query, page: page - 1 });
  }

  private show(listing: Listing): void {
    this.shown = listing;
    for (const [row, at] of this.extras) {
      const home = this.homes.get(row) ?? listing.query;
      this.homes.set(row, home);
      if (home === listing.query) this.away.delete(row);
      else this.away.add(row);
      const isOutdated = at < listing.readAt && !row.isDraft;
      // A delete of unknown fate may be why the answer lacks the row.
      const mayBeDeleted = row.doubtAt && row.failed.some((edit) => edit.operation === 'delete');
      if (listing.rows.includes(row) || (isOutdated && (!listing.keepsExtras || mayBeDeleted)))
        this.decide(row, false);
      else if (isOutdated && listing.keepsExtras === 'perhaps') this.undecided.add(row);
    }
  }

  private listingOf({ query, page }: Omit<ListRequest, 'cursor'>): Listing {
    const listing = this.listings.get(query + page) ?? {
      query,
      page,
      rows: [],
      readAt: 0,
      pages: 1,
    };
    this.listings.set(query + page, listing);
    return listing;
  }
}
