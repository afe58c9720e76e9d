import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withComputed, withHooks, withMethods } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { map } from 'rxjs';
import type { Activity } from '../../../contract/network';
import { recoverRow } from './recover';

const url = '/api/control/activity';
const id = 'activity';

const asRow = map((activity: Activity) => ({ ...activity, id }));

export const ActivityStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Activity & { id: string }>(),
  withEntityRequests((_store, define, http = inject(HttpClient)) => ({
    read: define.read({ request: () => http.get<Activity>(url).pipe(asRow) }),
    update: define.update({
      request: ({ changes }) => http.patch<Activity>(url, changes).pipe(asRow),
    }),
  })),
  withComputed((store) => ({
    isOn: () => store.entity(id)?.isOn ?? false,
    error: () => store.status(id).error,
    pollInterval: () => (store.entity(id)?.isOn ? 1500 : 30_000),
  })),
  withMethods((store) => ({
    toggle: () => void store.update({ id, changes: { isOn: !store.isOn() } }),
  })),
  withHooks({
    onInit: (store, http = inject(HttpClient)) => {
      void store.read({ id });
      recoverRow(store, id, () => http.get<Activity>(url).pipe(asRow));
    },
  }),
);
