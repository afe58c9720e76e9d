import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { Observable } from 'rxjs';

/** A GET, or with `changes` a PATCH. Unsubscribing aborts it, as it does with `HttpClient`. */
export function send<T>(url: string, changes?: object): Observable<T> {
  return new Observable((out) => {
    const fail = (error: unknown): void => out.error(error);
    const call = request(url, { method: changes ? 'PATCH' : 'GET' }, (response) => {
      if (response.statusCode !== 200)
        return fail(new Error(`${url} answered ${response.statusCode}.`));
      json(response).then((body) => {
        out.next(body as T);
        out.complete();
      }, fail);
    });
    call.on('error', fail).end(JSON.stringify(changes));
    return () => call.destroy();
  });
}
