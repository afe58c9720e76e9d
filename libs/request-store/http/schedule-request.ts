import {
  HttpErrorResponse,
  type HttpEvent,
  HttpEventType,
  HttpHeaders,
} from '@angular/common/http';
import { QueueError, type Scheduler } from 'request-store/rx';
import { Observable, Subject, Subscription } from 'rxjs';

/**
 * Subscribes to `events$` in its turn. The slot is freed before the caller hears the answer, so
 * that a request made in reply is not refused for a slot that its forerunner no longer needs.
 */
export function scheduleRequest(
  events$: Observable<HttpEvent<unknown>>,
  scheduler: Scheduler,
  { url, priority }: { readonly url: string; readonly priority: number },
): Observable<HttpEvent<unknown>> {
  return new Observable((out) => {
    const slot$ = new Subject<never>();
    // Added first, so that a cancelled request is aborted before the next one takes its slot.
    const sending = new Subscription();
    out.add(sending);

    const send = (): Observable<never> => {
      sending.add(
        events$.subscribe({
          next: (event) => {
            if (event.type === HttpEventType.Response) slot$.complete();
            out.next(event);
          },
          error: (error: unknown) => {
            slot$.complete();
            out.error(error);
          },
          complete: () => out.complete(),
        }),
      );
      return slot$;
    };

    return scheduler
      .run(send, { priority })
      .subscribe({ error: (error: unknown) => out.error(refusal(error, url)) });
  });
}

/** A cleared request stays a `QueueError`, since a 429 would invite a retry. */
function refusal(error: unknown, url: string): unknown {
  if (!(error instanceof QueueError) || error.reason === 'cleared') return error;
  const seconds = Math.max(1, Math.ceil(error.wait / 1000));
  return new HttpErrorResponse({
    url,
    error,
    status: 429,
    statusText: 'Too Many Requests (not sent)',
    headers: new HttpHeaders({ 'Retry-After': String(seconds) }),
  });
}
