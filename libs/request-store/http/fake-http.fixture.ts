import {
  HttpBackend,
  HttpErrorResponse,
  HttpHeaders,
  type HttpRequest,
  HttpResponse,
  provideHttpClient,
} from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { defer, of, throwError } from 'rxjs';

export interface Reply {
  readonly status?: number;
  readonly body?: unknown;
  readonly headers?: Record<string, string>;
}

export type Server = (params: URLSearchParams, request: HttpRequest<unknown>) => Reply;

/** Answers HttpClient's requests at once, and returns the list of those that were sent. */
export function serve(server: Server): HttpRequest<unknown>[] {
  const sent: HttpRequest<unknown>[] = [];
  const handle = (request: HttpRequest<unknown>) =>
    defer(() => {
      sent.push(request);
      const { searchParams } = new URL(request.urlWithParams, 'http://app.test');
      const { status = 200, body = null, headers } = server(searchParams, request);
      const init = { status, headers: new HttpHeaders(headers) };
      return status < 300
        ? of(new HttpResponse({ ...init, body }))
        : throwError(() => new HttpErrorResponse({ ...init, error: body }));
    });
  TestBed.resetTestingModule().configureTestingModule({
    providers: [provideHttpClient(), { provide: HttpBackend, useValue: { handle } }],
  });
  return sent;
}
