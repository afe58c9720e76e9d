import { HttpErrorResponse } from '@angular/common/http';
import { injectPoll } from 'request-store';
import { type Observable, tap } from 'rxjs';

interface OneRowStore<Entity> {
  entity(id: string): Entity | undefined;
  status(id: string): { readonly hasError: boolean; readonly error?: unknown };
  receive(entities: Entity[]): void;
  dismiss(id: string): void;
}

/**
 * While a row could not be read, or a change could not reach the server, asks for the row until the
 * server answers. It asks past the store, whose own read would hide the message at every try.
 */
export function recoverRow<Entity>(
  store: OneRowStore<Entity>,
  id: string,
  request: () => Observable<Entity>,
): void {
  const isCutOff = (): boolean => {
    const { hasError, error } = store.status(id);
    const isUnreachable = error instanceof HttpErrorResponse && error.status === 0;
    return hasError && (isUnreachable || !store.entity(id));
  };
  const recover = (entity: Entity): void => {
    // The user may have tried again meanwhile, and has a newer answer.
    if (!isCutOff()) return;
    store.receive([entity]);
    store.dismiss(id);
  };
  injectPoll(() => request().pipe(tap(recover)), { interval: () => (isCutOff() ? 3000 : null) });
}
