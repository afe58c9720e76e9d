import { inject } from '@angular/core';
import { signalStore, withHooks, withMethods, withProps } from '@ngrx/signals';
import {
  injectLeaveWarning,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
  withRequestReset,
} from 'request-store';
import { restApi } from 'request-store/http';
import type { Card, CardQuery } from '../../../contract/board';
import { Connection } from '../network/connection';
import { hasUnsavedWork } from '../unsaved-work';
import { Session } from './session';

const timeout = 6000;

/** Holds each card once. Every column opens a list of its own over it, with `injectList`. */
export const CardStore = signalStore(
  { providedIn: 'root' },
  withProps(() => ({ _api: restApi<Card, CardQuery>('/api/board/cards') })),
  withRequestEntities<Card>({ pauseWhen: () => inject(Connection).isOffline }),
  withListRequest(({ _api }) => ({ request: _api.list, retry: 2, timeout })),
  withEntityRequests(({ _api }, define) => ({
    // If `columnId` names an unsaved column, this waits for it and goes with the real id.
    // Unlike a column's, it has no idempotency key. So after a lost answer the card has to ask.
    create: define.create({ request: _api.create, onError: 'keep', timeout }),
    update: define.update({ request: _api.update, timeout }),
    // Apart from `update`, so that a card can say which of the two has failed.
    move: define.update({ request: _api.update, timeout }),
    refresh: define.read({ request: _api.read, retry: 2, timeout }),
  })),
  withMethods((store) => ({
    /** The server may have this new card already, so that sending it again would add a second. */
    mayDuplicate: (id: Card['id']) =>
      store.failures().some((failure) => failure.id === id && failure.mayDuplicate),
  })),
  // Another user gets none of these cards, and no waiting write is sent in their name.
  withRequestReset(() => inject(Session).user),
  withHooks({ onInit: (store) => injectLeaveWarning(() => hasUnsavedWork(store)) }),
);
