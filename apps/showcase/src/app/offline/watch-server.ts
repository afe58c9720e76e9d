import { inject, type Signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { injectPoll } from 'request-store';
import { mergeMap } from 'rxjs';
import { isUnanswered } from '../network/is-unanswered';
import { ShoppingStore } from './shopping-store';

/**
 * Tells whether the last request went unanswered. The browser reports a network that is back, but
 * not a server that is, so this asks for the list until it gets an answer.
 */
export function watchServer(): Signal<boolean> {
  const store = inject(ShoppingStore);
  const isUnreachable = toSignal(
    store.events$.pipe(
      mergeMap((event) => {
        if (event.type === 'retrying') return [isUnanswered(event.error)];
        if (event.type !== 'settled') return [];
        if (event.outcome.kind === 'failed') return [isUnanswered(event.outcome.error)];
        return event.outcome.kind === 'succeeded' ? [false] : [];
      }),
    ),
    { initialValue: false },
  );
  injectPoll(() => store.reload(), {
    interval: () => (isUnreachable() || isUnanswered(store.listStatus().error) ? 2000 : null),
  });
  return isUnreachable;
}
