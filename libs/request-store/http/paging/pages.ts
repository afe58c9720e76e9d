import type { HttpErrorResponse, HttpParams, HttpResponse } from '@angular/common/http';
import { ɵdescribe } from 'request-store/rx';
import { catchError, map, type Observable, of, throwError } from 'rxjs';
import type { Dialect, PageAnswer, PageRequest } from '../dialect';
import { countOf } from '../json';
import { toHttpParams } from '../list-params';
import { misfit } from './misfit';

/** One answer of the server. */
export interface Fetched {
  readonly items: readonly unknown[];
  readonly total?: number;
  /** Undefined if the server did not say. */
  readonly hasMore?: boolean;
  /** The query string of the next page, with its `?`, if the server gave one. */
  readonly link?: string;
  /** The query string that was sent. */
  readonly asked?: string;
}

/** What the list emits. */
export interface Page {
  readonly items: readonly unknown[];
  readonly total?: number;
  readonly next?: number | string;
}

/** A collection's list, as a dialect speaks to it. */
export interface ListSource {
  readonly dialect: Dialect;
  readonly pageSize: number | undefined;
  /** The query string of the collection's URL. */
  readonly search: string;
  readonly get: (params: HttpParams) => Observable<HttpResponse<unknown>>;
  readonly headerTotal: (response: HttpResponse<unknown>) => number | undefined;
}

/** Fetches single pages of one query, by position or by link. */
export class Pages {
  readonly size: number | undefined;

  constructor(
    private readonly source: ListSource,
    private readonly spell: Dialect['params'],
    private readonly filters: object,
    private readonly sort: PageRequest['sort'],
  ) {
    this.size = source.pageSize;
  }

  /** The query string that asks for a position. */
  query(page: number, offset: number): string {
    return `?${this.params(page, offset)}`;
  }

  get sendsNumber(): boolean {
    return this.query(2, 1) !== this.query(3, 1);
  }

  get sendsOffset(): boolean {
    return this.query(2, 1) !== this.query(2, 2);
  }

  at(page: number, offset: number, size = this.size): Observable<Fetched> {
    return this.fetch(this.params(page, offset, size), page).pipe(
      catchError((error: Partial<HttpErrorResponse> | undefined) => {
        const { pastEndStatus } = this.source.dialect;
        if (!pastEndStatus || error?.status !== pastEndStatus || (page === 1 && !offset))
          return throwError(() => error);
        const total = countOf(error.headers?.get('Content-Range')?.split('/')[1]);
        return of({ items: [], total, hasMore: false });
      }),
    );
  }

  /** Only a link's query is used: its host may be an inner one behind a proxy, or a stranger's. */
  follow(link: string): Observable<Fetched> {
    const params = new URLSearchParams(link);
    const byName = Object.fromEntries([...params].map(([name]) => [name, params.getAll(name)]));
    return this.fetch(toHttpParams(this.source.search, byName));
  }

  /** Whether a link moves on as the dialect would, from one query string to another. */
  isStep(link: string, from: string | undefined, to: string): boolean {
    const [linked, before] = [new URLSearchParams(link), new URLSearchParams(from)];
    const after = new URLSearchParams(to);
    return [...after].some(
      ([name, value]) => before.get(name) !== after.get(name) && linked.get(name) === value,
    );
  }

  private params(page: number, offset: number, size = this.size): HttpParams {
    const spelled = this.spell({ page, offset, size, sort: this.sort });
    return toHttpParams(this.source.search, this.filters, spelled);
  }

  private fetch(params: HttpParams, page?: number): Observable<Fetched> {
    return this.source
      .get(params)
      .pipe(map((response) => ({ ...this.read(response, page), asked: `${params}` })));
  }

  private read(response: HttpResponse<unknown>, page: number | undefined): Fetched {
    const { body, headers } = response;
    let answer: PageAnswer | undefined;
    try {
      answer = this.source.dialect.readPage(body, { page, headers });
    } catch (error) {
      throw misfit('list', body, error);
    }
    if (!answer || !Array.isArray(answer.items)) throw misfit('list', body);

    const { items, next } = answer;
    const inHeader = this.source.headerTotal(response);
    const total = answer.total == null ? inHeader : countOf(answer.total);
    const isBadTotal = answer.total != null && total === undefined;
    // The dialect took an array for the whole list, and a header says otherwise.
    const isCut = Array.isArray(body) && (inHeader ?? 0) > (total ?? 0);
    if (isBadTotal || isCut) throw misfit('list', body);
    const hasMore = next === undefined ? undefined : !!next;
    return { items, total, hasMore, link: next && next !== true ? this.linkOf(next) : undefined };
  }

  private linkOf(next: string | object): string {
    if (typeof next === 'object') return `?${toHttpParams(this.query(1, 0), next)}`;
    const [query] = /\?[^#]+/.exec(next) ?? [];
    if (query) return query;
    throw new Error(
      `restApi: the next link ${ɵdescribe(next)} has no query string, and only that part is followed. ` +
        `Let the dialect's "readPage" give the next page's parameters, such as next: { cursor }. (request-store)`,
    );
  }
}
