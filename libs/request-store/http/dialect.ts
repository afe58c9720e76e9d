import type { RestParams } from './rest-params';

/** The part of a list that is wanted. */
export interface PageRequest {
  /** Counts from 1. */
  readonly page: number;
  /** The number of rows before the page. */
  readonly offset: number;
  /** Undefined leaves the size to the server. */
  readonly size: number | undefined;
  /** A field's name holds only letters, digits and `_ . / - $ @`. */
  readonly sort: readonly { readonly field: string; readonly direction: 'asc' | 'desc' }[];
}

/** What a list answer says. */
export interface PageAnswer {
  readonly items: readonly unknown[];
  /** The number of rows on all pages. */
  readonly total?: number | null;
  /**
   * The next page's link, or the parameters that ask for it, or whether there is one.
   * Undefined leaves that to `total`.
   */
  readonly next?: string | RestParams | boolean | null;
}

/** What `readPage` may need besides the body. */
export interface PageSource {
  /** The page that was asked for, unless a link was followed. */
  readonly page: number | undefined;
  readonly headers: { get(name: string): string | null };
}

/**
 * The conventions of a kind of server, for `restApi`. Its functions are pure.
 *
 * @example
 * const pocketBase: Dialect = {
 *   params: ({ page, size }) => ({ page, perPage: size }),
 *   readPage: (body: { items: unknown[]; totalItems: number }) => ({ items: body.items, total: body.totalItems }),
 * };
 */
export interface Dialect {
  /** Spells the page, its size and the order as URL parameters. */
  params(request: PageRequest): RestParams;
  /** A second spelling, used if the server refuses the first with 400 or ignores its size. */
  otherParams?(request: PageRequest): RestParams;
  /** Reads a list answer. Undefined says that it has another shape. */
  readPage(body: unknown, source: PageSource): PageAnswer | undefined;
  /** Takes the entity out of an answer. Undefined says that it has another shape. */
  readRow?(body: unknown): unknown;
  /** Makes a write's body. `name` is the last segment of the collection's path; a create has no `id`. */
  writeRow?(fields: object, row: { readonly name: string; readonly id?: string | number }): unknown;
  /** A row's URL, from the collection's without its query string. It must encode the id. */
  rowUrl?(path: string, id: string | number): string;
  /** The id in a `Location` header, where that is not the last path segment. */
  locationId?(location: string): string | number | undefined;
  /** A request's headers. `current` is the confirmed entity, in an update or a delete. */
  headers?(request: {
    readonly kind: 'list' | 'read' | 'create' | 'update' | 'delete';
    readonly current?: unknown;
  }): Readonly<Record<string, string>>;
  /** The headers that `readPage` reads, so that server rendering hands them to the browser. */
  readonly responseHeaders?: readonly string[];
  /** The error status with which the server answers a page past the last. */
  readonly pastEndStatus?: number;
  /** The default of the `updateMethod` option. */
  readonly updateMethod?: 'PATCH' | 'PUT';
  /** Says that a PUT takes only the changed fields. */
  readonly partialPut?: boolean;
}
