import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withMethods } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { type Figure, widgets } from '../../../contract/widget';
import { WidgetLimit } from './widget-limit';

/** Asks for every figure at once. The interceptor in `app.config.ts` keeps to the limit. */
export const DashboardStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Figure>(),
  withEntityRequests((_store, define, http = inject(HttpClient)) => ({
    read: define.read({
      request: ({ id }) => http.get<Figure>(`/api/widgets/${id}`),
      // A new read cancels one that still waits in the scheduler before, rather than share it.
      strategy: 'switch',
    }),
  })),
  withMethods((store, limit = inject(WidgetLimit)) => ({
    async reload(): Promise<void> {
      if (await limit.renew()) for (const { id } of widgets) void store.read({ id });
    },
  })),
);
