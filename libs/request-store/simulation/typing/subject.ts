/* eslint-disable @typescript-eslint/explicit-function-return-type -- a store's type is inferred */
import { signalStore } from '@ngrx/signals';
import {
  type EntityId,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from 'request-store';
import { mergeConflicts } from 'request-store/http';
import type { Order } from './order';
import type { Setup } from './schedule';
import type { Server } from './server';

export type Store = ReturnType<typeof createStore>;

/** Call it in an injection context. */
export function createStore(
  { key, isDeep, strategy, onError, hasEmptyAnswers }: Setup,
  server: Server,
) {
  const Orders = signalStore(
    withRequestEntities<Order, EntityId>({
      selectId: (order) => order[key],
      version: ({ version }) => version,
    }),
    withListRequest(() => ({ request: () => server.list() })),
    withEntityRequests((_, define) => ({
      create: define.create({ request: (draft) => server.create(draft), onError }),
      refresh: define.read({ request: ({ id }) => server.read(id) }),
      update: define.update({
        request: mergeConflicts({
          read: ({ id }) => server.read(id),
          write: ({ id, changes }, { current }) =>
            server.update(id, changes, current?.version, isDeep, hasEmptyAnswers),
        }),
        deep: isDeep as false,
        strategy,
        onError,
      }),
    })),
  );
  return new Orders();
}
