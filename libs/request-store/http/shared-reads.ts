import {
  type HttpContext,
  type HttpContextToken,
  HttpErrorResponse,
  type HttpEvent,
  HttpEventType,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { ɵcopy, ɵequal } from 'request-store/rx';
import { catchError, defer, map, type Observable, share, tap, throwError } from 'rxjs';

type Events = Observable<HttpEvent<unknown>>;

interface Read {
  readonly owner: object;
  readonly context: HttpContext;
  readonly events$: Events;
}

/** The GETs that an equal one may still join. */
export class SharedReads {
  private readonly open = new Map<string, Set<Read>>();

  /** Joins an equal read of the same owner, or else subscribes to `source$` and lets others join. */
  join(owner: object, request: HttpRequest<unknown>, source$: Events): Events {
    return defer(() => {
      const key = keyOf(request);
      const reads = this.open.get(key) ?? new Set<Read>();
      for (const read of reads) {
        if (read.owner === owner && isSameContext(read.context, request.context))
          return read.events$;
      }
      const close = (): void => {
        reads.delete(read);
        if (!reads.size && this.open.get(key) === reads) this.open.delete(key);
      };
      const events$ = source$.pipe(beforeEnd(close), share());
      const read: Read = { owner, context: request.context, events$ };
      this.open.set(key, reads.add(read));
      return events$;
    }).pipe(
      // Nobody gets the original, which the first caller could change before it is copied.
      map((event) =>
        event instanceof HttpResponse ? event.clone({ body: copyBody(event.body) }) : event,
      ),
      catchError((error: unknown) => throwError(() => copyError(error))),
    );
  }

  /** Once this write ends, in any way, no read from before can be joined: it may miss the write. */
  closeAfter(write$: Events): Events {
    return write$.pipe(beforeEnd(() => this.open.clear()));
  }
}

/** `finalize` alone would run after the caller, who may already have made its next request. */
function beforeEnd(action: () => void): (events$: Events) => Events {
  return (events$) =>
    defer(() => {
      let hasEnded = false;
      const end = (): void => {
        if (!hasEnded) action();
        hasEnded = true;
      };
      return events$.pipe(
        tap({
          next: ({ type }) => {
            if (type === HttpEventType.Response) end();
          },
          error: end,
          complete: end,
          unsubscribe: end,
        }),
      );
    });
}

/** Takes every field of the request, so that an option which Angular adds later counts too. */
function keyOf(request: HttpRequest<unknown>): string {
  const names = request.headers.keys().map((name) => name.toLowerCase());
  const headers = names.sort().map((name) => [name, request.headers.getAll(name)]);
  return JSON.stringify({ ...request, headers, url: null, params: null, context: null });
}

/** A later interceptor may choose credentials by a context token. */
function isSameContext(a: HttpContext, b: HttpContext): boolean {
  // `get` would write the default into the caller's context.
  const peek = (context: HttpContext, token: HttpContextToken<unknown>): unknown =>
    context.has(token) ? context.get(token) : token.defaultValue();
  return [...a.keys(), ...b.keys()].every((token) => ɵequal(peek(a, token), peek(b, token)));
}

function copyBody(body: unknown): unknown {
  return body instanceof ArrayBuffer ? body.slice(0) : ɵcopy(body);
}

function copyError(error: unknown): unknown {
  if (!(error instanceof HttpErrorResponse)) return error;
  return Object.assign(Object.create(Object.getPrototypeOf(error)), error, {
    error: copyBody(error.error),
  });
}
