import { HttpErrorResponse, type HttpResponse } from '@angular/common/http';
import type { Dialect } from './dialect';

/** The store's way to see a write's status and headers, since the Observable emits only the body. */
export interface Responder {
  readonly ɵrespond?: (response: {
    readonly status: number;
    readonly headers: { get(name: string): string | null };
  }) => void;
}

/** What a write emits. */
export function writeAnswer(
  kind: 'create' | 'update' | 'delete',
  response: HttpResponse<unknown>,
  dialect: Dialect | undefined,
  context: Responder | undefined,
): unknown {
  const { status, headers, body } = response;
  if (status === 202 || kind === 'delete') {
    context?.ɵrespond?.(response);
    // Servers answer a delete with anything from `{}` to a message; none of it is an entity.
    return kind === 'delete' ? undefined : body;
  }
  const answer = unwrap(body, dialect);
  const location = kind === 'create' && dialect?.locationId && headers.get('Location');
  // The store would take the last segment of any other form for the id.
  context?.ɵrespond?.(location ? { status, headers: headers.delete('Location') } : response);
  return answer ?? (location ? (dialect.locationId?.(location) ?? null) : answer);
}

/** The write has succeeded, so a body of another shape goes to the store, which knows that. */
function unwrap(body: unknown, dialect: Dialect | undefined): unknown {
  if (typeof body !== 'object' || body === null || !dialect?.readRow) return body;
  try {
    return dialect.readRow(body) ?? body;
  } catch (error) {
    if (error instanceof HttpErrorResponse) throw error;
    return body;
  }
}
