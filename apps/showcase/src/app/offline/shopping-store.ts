import { inject } from '@angular/core';
import { signalStore, withProps } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { restApi } from 'request-store/http';
import { withOutbox } from 'request-store/offline';
import { idempotencyHeader } from '../../../contract/product';
import { type Item, type ItemDraft, shoppingUrl } from '../../../contract/shopping';
import { Connection } from '../network/connection';

const timeout = 10_000;

export const ShoppingStore = signalStore(
  { providedIn: 'root' },
  withProps(() => ({
    _api: restApi<Item, void, ItemDraft>(shoppingUrl, {
      ifMatch: (item) => item.version,
      idempotencyHeader,
    }),
  })),
  withRequestEntities<Item>({
    // For the network panel's switch. The outbox notices a real disconnection by itself.
    pauseWhen: () => inject(Connection).isOffline,
  }),
  withListRequest(({ _api }) => ({
    request: _api.list,
    refreshOn: ['focus', 'reconnect'],
    timeout,
  })),
  withEntityRequests(({ _api }, define) => ({
    // The server honours the idempotency key, so a create that a crash cut short can go again.
    create: define.create({
      request: _api.create,
      at: 'end',
      idempotent: true,
      onError: 'keep',
      timeout,
    }),
    // The user's value stays on screen while the row asks about a conflict.
    update: define.update({ request: _api.update, onError: 'keep', timeout }),
    delete: define.delete({ request: _api.delete, optimistic: true, timeout }),
  })),
  withOutbox({ name: 'shopping', rows: true }),
);
