import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { type ApplicationConfig, inject, provideBrowserGlobalErrorListeners } from '@angular/core';
import { provideRouter } from '@angular/router';
import { trafficInterceptor } from 'request-store/http';
import { routes } from './app.routes';
import { userInterceptor } from './board/user-interceptor';
import { WidgetLimit } from './dashboard/widget-limit';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideHttpClient(
      withInterceptors([
        userInterceptor,
        // A fixed limit would be `concurrency: 3` in place of the scheduler.
        trafficInterceptor([
          { match: '/api/widgets', scheduler: () => inject(WidgetLimit).scheduler() },
        ]),
      ]),
    ),
    provideRouter(routes),
  ],
};
