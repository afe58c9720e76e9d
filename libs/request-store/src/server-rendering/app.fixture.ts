import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import {
  type ApplicationConfig,
  ChangeDetectionStrategy,
  Component,
  inject,
  InjectionToken,
  provideZoneChangeDetection,
  signal,
} from '@angular/core';
import { provideClientHydration } from '@angular/platform-browser';
import { signalStore, withHooks, withProps } from '@ngrx/signals';
import {
  injectOffline,
  injectPoll,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from '../index';

interface Note {
  id: number;
  title: string;
  likes?: number;
}

const API = new InjectionToken<string>('API');

export const NoteStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Note>({ slowAfter: 60_000 }),
  withProps(() => ({ http: inject(HttpClient), api: inject(API), interval: signal(60_000) })),
  withListRequest(({ http, api }) => ({
    request: () => http.get<Note[]>(`${api}/notes`),
    refreshOn: ['focus', 'reconnect'],
  })),
  withEntityRequests(({ http, api }, define) => ({
    likes: define.read({
      request: ({ id }) => http.get<number>(`${api}/likes/${id}`),
      patch: (likes) => ({ likes }),
      afterLoad: { concurrency: 1 },
    }),
  })),
  withHooks({
    onInit({ load, reload, interval, http, api }) {
      void load();
      injectPoll(reload, { interval });
      injectPoll(() => http.get(`${api}/ping`), { interval: 60_000 });
    },
  }),
);

@Component({
  selector: 'test-app',
  template: `@for (row of store.rows(); track row.key) {
      <p>{{ row.entity().title }}:{{ row.entity().likes }}</p>
    }
    <output>{{ store.listStatus().hasError ? 'failed' : isOffline() ? 'offline' : 'ok' }}</output>`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  readonly store = inject(NoteStore);
  readonly isOffline = injectOffline();
}

export function appProviders(api: string): ApplicationConfig['providers'] {
  return [
    'Zone' in globalThis ? provideZoneChangeDetection() : [],
    provideHttpClient(withFetch()),
    provideClientHydration(),
    { provide: API, useValue: api },
  ];
}
