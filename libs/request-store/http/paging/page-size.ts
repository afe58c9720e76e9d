import type { Fetched, Pages } from './pages';

/** The size of a full page, which may not be the one asked for. Kept for the latest query only. */
export class RealSize {
  private query = '';
  private size: number | undefined;

  of(pages: Pages): number | undefined {
    return pages.query(1, 0) === this.query ? this.size : undefined;
  }

  learn(pages: Pages, size: number): void {
    this.query = pages.query(1, 0);
    this.size = size;
  }
}

/** Whether rows follow an answer that starts at `offset`. With nothing to go by, a full page says so. */
export function hasMoreAfter(answer: Fetched, offset: number, size: number | undefined): boolean {
  const { items, total, hasMore } = answer;
  if (hasMore !== undefined) return hasMore;
  if (!items.length) return false;
  return total === undefined ? items.length === size : offset + items.length < total;
}

/** A server that does not page answers every position with all its rows. */
export function isWholeList({ items, total, hasMore }: Fetched, size: number | undefined): boolean {
  if (hasMore || !items.length) return false;
  if (total !== undefined) return items.length >= total;
  return hasMore === undefined && items.length > (size ?? Infinity);
}
