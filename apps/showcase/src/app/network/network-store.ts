import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withComputed, withHooks } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { map } from 'rxjs';
import type { NetworkConditions } from '../../../contract/network';
import { recoverRow } from './recover';

const url = '/api/control/network';

/** The server's conditions are a single row, so a dragged slider sends one request at a time. */
export const networkId = 'network';

type Network = NetworkConditions & { id: string };

const asRow = map((conditions: NetworkConditions): Network => ({ ...conditions, id: networkId }));

export const NetworkStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Network>(),
  withEntityRequests((_store, define, http = inject(HttpClient)) => ({
    read: define.read({ request: () => http.get<NetworkConditions>(url).pipe(asRow) }),
    update: define.update({
      request: ({ changes }) => http.patch<NetworkConditions>(url, changes).pipe(asRow),
    }),
  })),
  withComputed((store) => ({
    conditions: () => store.entity(networkId),
    conditionsStatus: () => store.status(networkId),
  })),
  withHooks({
    onInit: (store, http = inject(HttpClient)) => {
      void store.read({ id: networkId });
      recoverRow(store, networkId, () => http.get<NetworkConditions>(url).pipe(asRow));
    },
  }),
);
