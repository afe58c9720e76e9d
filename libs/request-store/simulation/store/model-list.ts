import type { ModelRow } from './model-row';
import type { Fields } from './schedule';
import type { ListAnswer, ListRequest } from './server';

interface Listing {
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

  get rows(): ModelRow[] {
    return [...(this.shown?.rows ?? []), ...this.extras.keys()];
  }

  holds(row: ModelRow): boolean {
    if (this.extras.has(row)) return true;
    for (const { rows } of this.listings.values()) if (rows.includes(row)) return true;
    return false;
  }

  append(row: ModelRow, now: number): void {
    if (!this.shown?.rows.includes(row)) this.extras.set(row, now);
  }

  remove(row: ModelRow): void {
    this.extras.delete(row);
    for (const listing of this.listings.values())
      listing.rows = listing.rows.filter((other) => other !== row);
  }

  load(target: Omit<ListRequest, 'cursor'>): void {
    const listing = (this.wanted = this.listingOf(target));
    if (listing.readAt && listing !== this.shown) this.show(listing);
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
    if (listing === this.wanted) this.show(listing);
  }

  private show(listing: Listing): void {
    this.shown = listing;
    for (const [row, at] of this.extras) {
      if (listing.rows.includes(row) || (at < listing.readAt && !row.isDraft))
        this.extras.delete(row);
    }
  }

  private listingOf({ query, page }: Omit<ListRequest, 'cursor'>): Listing {
    const listing = this.listings.get(query + page) ?? { rows: [], readAt: 0, pages: 1 };
    this.listings.set(query + page, listing);
    return listing;
  }
}
