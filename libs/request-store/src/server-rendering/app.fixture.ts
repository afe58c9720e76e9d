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
  injectList,
  injectOffline,
  injectPoll,
  injectView,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
  withRequestReset,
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

const TagStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Note>(),
  withListRequest((_, http = inject(HttpClient), api = inject(API)) => ({
    request: (kind: string) => http.get<Note[]>(`${api}/tags/${kind}`),
  })),
  withRequestReset(() => signal('ann')),
);

/** Lists of each kind of query, two of them equal, and a view. */
@Component({
  selector: 'test-lists',
  template: `@for (list of lists; track list) {
    <p>
      @for (row of list.rows(); track row.key) {
        <b>{{ row.entity().title }};</b>
      }
    </p>
  }`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ListsApp {
  readonly #store = inject(TagStore);
  protected readonly lists = [
    injectList(this.#store, 'a'),
    injectList(this.#store, () => 'a', { where: ({ id }) => id > 1 }),
    injectView(injectList(this.#store, signal('b')), { compare: (a, b) => b.id - a.id }),
    injectList(this.#store, undefined),
  ];
}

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
