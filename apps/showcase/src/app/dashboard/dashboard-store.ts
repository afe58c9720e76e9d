import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withMethods } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { type Figure, widgets } from '../../../contract/widget';
import { WidgetLimit } from './widget-limit';

const timeout = 6000;

/** Asks for every figure at once. The interceptor in `app.config.ts` keeps to the limit. */
export const DashboardStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Figure>(),
  withEntityRequests((_store, define, http = inject(HttpClient)) => ({
    read: define.read({
      // HttpClient's timeout starts when the request leaves. The store's would count the queue too.
      request: ({ id }) => http.get<Figure>(`/api/widgets/${id}`, { timeout }),
      // Aborted, a running request would go on at the server, beside the one that replaces it.
      strategy: 'latest',
    }),
  })),
  withMethods((store, limit = inject(WidgetLimit)) => ({
    reload(): void {
      for (const { id } of widgets) void store.read({ id });
    },
    /** Waits for no answer, so that one hung widget does not keep the others from refreshing. */
    async refreshIdle(): Promise<void> {
      for (const { id } of widgets) if (!store.status(id).isLoading) void store.read({ id });
    },
    async setLimit(concurrency: number): Promise<void> {
      limit.concurrency.set(concurrency);
      if (!(await limit.renew())) return;
      // These reads wait in the scheduler before, which will never start them.
      for (const { id } of widgets) store.cancel(id);
      for (const { id } of widgets) void store.read({ id });
    },
  })),
);
