import { ɵdescribe as describe } from 'request-store/rx';
import { attempt, PayloadError, type PayloadReader } from '../answers/payload';
import type { Reply } from '../answers/reply';
import { type Fields, isObject } from '../rows/values';

declare const ngDevMode: unknown;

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

/** A field that gives an envelope away, and the dialect that reads it. The first match counts. */
const DIALECTS = [
  ['results', 'djangoRest'],
  ['content', 'springData'],
  ['_embedded', 'springData'],
  ['value', 'odata'],
  ['skip', 'feathers'],
  ['pages', 'jsonServer1'],
  ['current_page', 'laravel'],
  ['data', 'laravel, jsonApi, feathers or jsonServer1'],
];

const TOTAL = /^(x-)?total([_-]?(count|items|elements|records|results))?$/i;

/** Whether a cursor counts rows or pages, so that it points elsewhere once rows come or go. */
export function isPositional(cursor: Cursor | null | undefined): boolean {
  // A link with a true cursor may also say how long a page is.
  const text = String(cursor).replace(/(per[_-]?page|page[_-]?(size|limit))=\d+/gi, '');
  return /^\d+$|(page|offset|skip|start|number)\w*(\]|%5D)?=\d+(&|$)/i.test(text);
}

/** A total under any of its usual names, also inside an object such as `meta`. */
function totalIn(body: Fields, length: number): unknown {
  for (const [key, value] of Object.entries(body)) {
    // Some servers give the length of the page as `count`.
    const isTotal = TOTAL.test(key) || (key === 'count' && Number(value) > length);
    const total =
      isObject(value) && /^(_?meta|pag)/i.test(key)
        ? totalIn(value, length)
        : isTotal && /^\d+$/.test(`${value}`)
          ? Number(value)
          : undefined;
    if (total !== undefined) return total;
  }
  return undefined;
}

/** Checks a list answer, or throws a `PayloadError`. */
export function readPage(
  { body, head }: Reply,
  entities: (items: unknown) => ReturnType<PayloadReader['entities']>,
): Page<Fields> | Promise<Page<Fields>> {
  const page = Array.isArray(body) ? { items: body } : body;
  if (!isObject(page) || !Array.isArray(page['items'])) {
    const dialect =
      (typeof ngDevMode === 'undefined' || ngDevMode) &&
      DIALECTS.find(([field]) => field in Object(page))?.[1];
    const hint = dialect ? ` (for this envelope, give restApi the dialect ${dialect})` : '';
    throw new PayloadError(
      typeof ngDevMode === 'undefined' || ngDevMode
        ? 'an array of entities or { items, total?, next? }'
        : 'an array of entities',
      describe(body) + hint,
    );
  }
  const { items, next } = page;
  const headers = ['X-Total-Count', 'Total-Count', 'Total'].map((name) => [
    name,
    head?.headers.get(name),
  ]);
  const total = (page['total'] ??
    totalIn({ page, ...Object.fromEntries(headers) }, items.length)) as number | undefined;
  if (!(Number.isInteger(total ?? 0) && (total ?? 0) >= 0))
    throw new PayloadError(
      typeof ngDevMode === 'undefined' || ngDevMode
        ? 'a whole number of 0 or more as "total"'
        : 'a valid total',
      describe(total),
    );
  return attempt(
    () => entities(items),
    (items) => ({ items, total, next: next || next === 0 ? (next as Cursor) : undefined }),
  );
}
