import { HttpClient, type HttpParams, type HttpResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import {
  catchError,
  defaultIfEmpty,
  defer,
  EMPTY,
  mergeMap,
  type Observable,
  of,
  tap,
  throwError,
} from 'rxjs';
import { FreshReads } from './fresh-reads';
import { lastingClient } from './lasting-client';
import { textAnswer } from './text-answer';

type Response$ = Observable<HttpResponse<unknown>>;

interface ReadOptions {
  readonly headers: Readonly<Record<string, string>> | undefined;
  readonly params?: HttpParams;
  /** The response headers that server rendering hands to the browser. */
  readonly includeHeaders?: string[];
}

/** Sends a collection's requests through HttpClient. Create it in an injection context. */
export class Transport {
  private readonly http = inject(HttpClient);
  private readonly lasting = lastingClient(this.http);
  private readonly freshReads: FreshReads;

  constructor(path: string) {
    this.freshReads = new FreshReads(path);
  }

  read(url: string, options: ReadOptions, http = this.http): Response$ {
    const { params, includeHeaders } = options;
    return defer(() => {
      const fresh = this.freshReads.options();
      return http.get<unknown>(url, {
        params,
        observe: 'response',
        transferCache: includeHeaders && { includeHeaders },
        ...fresh,
        headers: { ...options.headers, ...fresh.headers },
      });
    }).pipe(ifEmpty(() => unanswered('GET', url)));
  }

  /** A read that is part of a write: it is as fresh as one after it, and outlives the injector. */
  readToWrite(url: string, options: ReadOptions): Response$ {
    this.freshReads.noteWrite();
    return this.read(url, options, this.lasting.get());
  }

  write(method: string, url: string, body: unknown, headers: Record<string, string>): Response$ {
    const { lasting, freshReads } = this;
    return defer(() => {
      const wasDestroyed = lasting.isDestroyed();
      freshReads.noteWrite();
      return lasting
        .get()
        .request<unknown>(method, url, { body, headers, observe: 'response' })
        .pipe(
          tap({
            next: (response) => freshReads.noteWrite(response),
            error: (error) => freshReads.noteWrite(error),
          }),
          catchError((error: unknown) => {
            const response = textAnswer(error, method);
            return response ? of(response) : throwError(() => error);
          }),
          // The fetch backend drops the answer to a write that its injector did not outlive.
          ifEmpty(() => (lasting.isDestroyed() && !wasDestroyed ? EMPTY : unanswered(method, url))),
        );
    });
  }
}

function ifEmpty(instead: () => Response$): (response$: Response$) => Response$ {
  return (response$) =>
    response$.pipe(
      defaultIfEmpty(undefined),
      mergeMap((response) => (response ? of(response) : instead())),
    );
}

function unanswered(method: string, url: string): never {
  throw new Error(
    `restApi: ${method} ${url} ended without a response. An interceptor may have turned its error ` +
      `into EMPTY; let it throw the error again. (request-store)`,
  );
}
