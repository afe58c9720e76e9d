import { type HttpEvent, HttpEventType, HttpResponse } from '@angular/common/http';
import { ɵdescribe } from 'request-store/rx';
import { EMPTY, mergeMap, of, type OperatorFunction } from 'rxjs';

declare const ngDevMode: unknown;

/**
 * Turns a request's events into its body, and shows the progress in the row's status.
 *
 * @example
 * request: ({ file }, context) =>
 *   http.post<Photo>(url, file, { observe: 'events', reportProgress: true }).pipe(trackProgress(context))
 */
export function trackProgress<T>(context: {
  readonly reportProgress: (progress: {
    readonly direction: 'upload' | 'download';
    readonly loaded: number;
    readonly total: number | undefined;
  }) => void;
}): OperatorFunction<HttpEvent<T>, T> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (typeof context?.reportProgress !== 'function') {
      throw new TypeError(
        `trackProgress: pass the second argument of an operation's "request", not ${ɵdescribe(context)}. (request-store)`,
      );
    }
  }
  return mergeMap((event) => {
    if (event instanceof HttpResponse) return of(event.body as T);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (typeof event?.type !== 'number') {
        throw new TypeError(
          `trackProgress: expected an HttpEvent, but got ${ɵdescribe(event)}. Send the request with { observe: 'events', reportProgress: true }. (request-store)`,
        );
      }
    }
    const { UploadProgress, DownloadProgress } = HttpEventType;
    if (event.type === UploadProgress || event.type === DownloadProgress) {
      const direction = event.type === UploadProgress ? 'upload' : 'download';
      context.reportProgress({ direction, loaded: event.loaded, total: event.total });
    }
    return EMPTY;
  });
}
