/* eslint-disable @typescript-eslint/explicit-function-return-type -- a store's type is inferred */
import { signalStore } from '@ngrx/signals';
import {
  withEntityRequests,
  withListRequest,
  withRequestEntities,
  withRequestReset,
} from 'request-store';
import type { Signal } from '@angular/core';
import type { Setup } from './schedule';
import type { Card, Column, Id, Server } from './server';

/** Makes a store of columns and one of cards. Call it in an injection context. */
export function createStores(
  { strategy, onError, hasEmptyAnswers }: Setup,
  server: Server,
  user: Signal<number>,
) {
  const Columns = signalStore(
    withRequestEntities<Column>(),
    withEntityRequests((_, define) => ({
      create: define.create({
        request: (draft) =>
          server.request('column', draft, () => ({ ...draft, id: server.newId() })),
        onError: 'keep',
      }),
    })),
    withRequestReset(() => user),
  );
  const Cards = signalStore(
    withRequestEntities<Card>(),
    withListRequest(() => ({
      request: (query: { column: Id }) => {
        const asker = user();
        return server.request('list', query, () => {
          const items = server.listed(asker, query.column);
          return { items, total: items.length };
        });
      },
    })),
    withEntityRequests((_, define) => ({
      create: define.create({
        request: (draft) => server.request('create', draft, () => server.create(draft)),
        onError,
      }),
      update: define.update({
        request: ({ id, changes, ...rest }) =>
          server.request('update', { id, ...changes, ...rest }, () => {
            const card = server.update(id, changes);
            return card && hasEmptyAnswers ? null : card;
          }),
        strategy,
        onError,
      }),
      delete: define.delete({
        request: (input: { id: Id; visit: number }) =>
          server.request('delete', input, () => (server.cards.delete(input.id), null)),
      }),
    })),
    withRequestReset(() => user),
  );
  return { columns: new Columns(), cards: new Cards() };
}
