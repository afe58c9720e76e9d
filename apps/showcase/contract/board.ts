/** Names the user whose board a request is for. It stands in for a real app's credentials. */
export const userHeader = 'X-User';

export const users = ['Designer', 'Developer'] as const;
export type User = (typeof users)[number];

export interface Column {
  id: string;
  /** Unique on its board. */
  name: string;
  position: number;
}

export interface Card {
  id: string;
  columnId: string;
  /**
   * Lower comes first. It may have a fraction, so that a move changes one card.
   * A card that changes its column and names no position goes last.
   */
  position: number;
  /** Unique on its board. */
  title: string;
  notes: string;
  /** A day such as `2030-01-31`, or empty. */
  due: string;
}

export type CardQuery = { columnId: string } | { hasDue: true };

/** The order of columns and of cards. The id settles a tie alike on the page and on the server. */
export function byPosition(a: Column | Card, b: Column | Card): number {
  return a.position - b.position || Number(a.id > b.id) - Number(a.id < b.id);
}

/** The local day so many days from now, in the form of `Card.due`. */
export function dayFromNow(days: number): string {
  const now = new Date();
  const day = new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + days));
  return day.toISOString().slice(0, 10);
}
