import type { Observable } from 'rxjs';

type ParamValue = string | number | boolean | Date | null | undefined;

/** URL parameters. `null` and `undefined` are left out, arrays repeated and dates sent as ISO. */
export type RestParams = Readonly<Record<string, ParamValue | readonly ParamValue[]>>;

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

export type ListBody<E> = E[] | { items: E[]; total?: number; next?: string | number | null };

export interface RestApiOptions<Query> {
  /** `PATCH`, the default, sends the changes. `PUT` sends the confirmed entity with the changes. */
  readonly updateMethod?: 'PATCH' | 'PUT';
  /** The response header that holds the number of rows. Defaults to `X-Total-Count`. */
  readonly totalHeader?: string;
  /** The request header that carries a write's `idempotencyKey`. By default none is sent. */
  readonly idempotencyHeader?: string;
  /** Maps a list query to URL parameters. Defaults to the query's fields, `page` and `cursor`. */
  readonly params?: (query: Query, context: PageContext) => RestParams;
}

/** The requests of a REST collection. Each sends nothing until it is subscribed to. */
export interface RestApi<E, Query = RestParams | void, Draft = Omit<E, 'id'>> {
  /** `GET url?params` */
  readonly list: (query: Query, context?: PageContext) => Observable<ListBody<E>>;
  /** `GET url/id` */
  readonly read: (input: { id: RestId<E> }) => Observable<E>;
  /** `POST url` */
  readonly create: (draft: Draft, context?: WriteContext) => Observable<E>;
  /** `PATCH url/id` or `PUT url/id`. Emits `null` if the answer has no body. */
  readonly update: (
    input: { id: RestId<E>; changes: Partial<E> },
    context?: WriteContext & { readonly current?: E | undefined },
  ) => Observable<E | null>;
  /** `DELETE url/id` */
  readonly delete: (input: { id: RestId<E> }, context?: WriteContext) => Observable<void>;
}
