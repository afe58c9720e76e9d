import { ɵdescribe as describe } from 'request-store/rx';
import { andThen, PayloadError, type PayloadReader } from '../answers/payload';
import { type Fields, isObject } from '../rows/values';

/** Whatever the server uses to mark where the next page starts. */
export type Cursor = string | number;

/** A list answer with more to say than its entities. */
export interface Page<Entity> {
  readonly items: readonly Entity[];
  /** How many entities match the query, on all pages. */
  readonly total?: number | null;
  /** The cursor of the next page, if there is one. */
  readonly next?: Cursor | null;
}

/** Checks a list answer, or throws a `PayloadError`. */
export function readPage(
  value: unknown,
  payload: PayloadReader,
): Page<Fields> | Promise<Page<Fields>> {
  const page = Array.isArray(value) ? { items: value } : value;
  if (!isObject(page) || !Array.isArray(page['items'])) {
    throw new PayloadError('an array of entities or { items, total?, next? }', describe(value));
  }
  const { total, next } = page as Partial<Page<unknown>>;
  if (!(Number.isInteger(total ?? 0) && (total ?? 0) >= 0)) {
    throw new PayloadError('a whole number of 0 or more as "total"', describe(total));
  }
  return andThen(payload.entities(page['items']), (items) => ({
    items,
    total,
    next: next ?? undefined,
  }));
}
