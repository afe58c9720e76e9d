import type { Observable } from 'rxjs';
import type { Dialect } from './dialect';
import type { RestParams } from './rest-params';

/** `E['id']`, or `string | number` if `E` has none. A conditional type would fail on a generic `E`. */
type RestId<E> = (E & { id: string | number })['id'];

/** The part of a list request's context that says which page is wanted. */
export interface PageContext {
  /** Counts from 1. */
  readonly page: number;
  /** The `next` of the page before. */
  readonly cursor?: unknown;
}

/** The part of a write's context that lets a server tell a repeat. */
export interface WriteContext {
  readonly idempotencyKey?: string;
}

/** What the store knows of the row that an update or a delete is for. */
export interface RowContext<E> extends WriteContext {
  readonly current?: E | undefined;
  /** Whether `current` lacks fields. Undefined if it came from a list, which may have left some out. */
  readonly isPartial?: boolean | undefined;
}

/** The changes of an update with `deep`. A copy of the store's type, which this entry point cannot import. */
export type MergePatch<Value> = Value extends readonly unknown[] | Date | Blob
  ? Value
  : Value extends object
    ? {
        [Key in keyof Value]?:
          | MergePatch<Value[Key]>
          | (undefined extends Value[Key] ? null : string extends Key ? null : never);
      }
    : Value;

export type ListBody<E> = E[] | { items: E[]; total?: number; next?: string | number | null };

export interface RestApiOptions<Query, E = unknown> {
  /**
   * Sends updates and deletes with `If-Match`, and merges a conflict by field. `true` takes the
   * version from the ETag of a row's response; a function takes it from the entity.
   */
  readonly ifMatch?: boolean | ((entity: E) => string | number | Date | null | undefined);
  /** The server's conventions for pages, order, envelopes and URLs, such as `djangoRest`. */
  readonly dialect?: Dialect;
  /** The rows in a page, with a `dialect`. By default the server decides. */
  readonly pageSize?: number;
  /** `PATCH`, the default, sends the changes. `PUT` sends the confirmed entity with the changes. */
  readonly updateMethod?: 'PATCH' | 'PUT';
  /** The response header that holds the number of rows. Defaults to `X-Total-Count`, `Total-Count` or `Total`. */
  readonly totalHeader?: string;
  /** The request header that carries a write's `idempotencyKey`. `quoted` is the IETF draft's form. */
  readonly idempotencyHeader?: string | { readonly name: string; readonly quoted?: boolean };
  /** Maps a list query to URL parameters. Defaults to the query's fields, `page` and `cursor`. A dialect adds its own. */
  readonly params?: (query: Query, context: PageContext) => RestParams;
}

/** The requests of a REST collection. Each sends nothing until it is subscribed to. */
export interface RestApi<
  E,
  Query = RestParams | void,
  Draft = Omit<E, 'id'>,
  Changes = Partial<E>,
> {
  /** `GET url?params` */
  readonly list: (query: Query, context?: PageContext) => Observable<ListBody<E>>;
  /** `GET url/id` */
  readonly read: (input: { id: RestId<E> }) => Observable<E>;
  /** `POST url` */
  readonly create: (draft: Draft, context?: WriteContext) => Observable<E>;
  /** `PATCH url/id` or `PUT url/id`. Emits `null` if the answer has no body. */
  readonly update: (
    input: { id: RestId<E>; changes: Changes },
    context?: RowContext<E>,
  ) => Observable<E | null>;
  /** `DELETE url/id` */
  readonly delete: (input: { id: RestId<E> }, context?: WriteContext) => Observable<void>;
}
