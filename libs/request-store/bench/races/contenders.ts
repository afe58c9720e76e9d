// Angular's packages need the compiler where no build has linked them.
import '@angular/compiler';
import { createEnvironmentInjector, PLATFORM_ID, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { platformServer, provideServerRendering } from '@angular/platform-server';
import { signalStore, signalStoreFeature } from '@ngrx/signals';
import type * as Library from 'request-store';
import type { Strategy } from 'request-store/rx';
import {
  finalize,
  firstValueFrom,
  groupBy,
  mergeMap,
  type Observable,
  Subject,
  switchMap,
} from 'rxjs';
import { send } from './send';
import type { Item } from './server';

/** A screen that has loaded the server's rows. */
export interface Client {
  edit(id: number, edit: number): void;
  shown(id: number): number | undefined;
  isBusy(): boolean;
  /** Throws if a request failed, since the server refuses none. */
  close(): void;
}

export interface Contender {
  readonly name: string;
  readonly rereads: string;
  /** Whether the guarantees promise that no row ends wrong. */
  readonly isSafe: boolean;
  /** Whether it has rows in docs/performance.md. */
  readonly isReported: boolean;
  open(url: string): Promise<Client>;
}

const STRATEGIES: Strategy[] = ['latest', 'concat', 'exhaust', 'switch', 'merge', 'toggle'];
const REREADS = ['`define.read`', 'the list', 'nothing'] as const;

const fetchItems = (url: string): Promise<Item[]> => firstValueFrom(send<Item[]>(url));

const handWritten: Contender = {
  name: 'hand-written `groupBy` + `switchMap`',
  rereads: 'nothing',
  isSafe: false,
  isReported: true,
  async open(url) {
    const screen = await fetchItems(url);
    const edits$ = new Subject<Item>();
    let open = 0;
    const save = ({ id, edit }: Item): Observable<Item> => {
      open++;
      return send<Item>(url + id, { edit }).pipe(finalize(() => open--));
    };
    edits$
      .pipe(
        groupBy(({ id }) => id),
        mergeMap((row$) => row$.pipe(switchMap(save))),
      )
      .subscribe((item) => (screen[item.id] = item));
    return {
      edit: (id, edit) => edits$.next((screen[id] = { id, edit })),
      shown: (id) => screen[id].edit,
      isBusy: () => open > 0,
      close: () => edits$.complete(),
    };
  },
};

export async function createContenders(library: typeof Library): Promise<Contender[]> {
  const { withEntityRequests, withListRequest, withRequestEntities } = library;
  // The server platform only lends a document. The store is to behave as in a browser.
  const app = await createApplication(
    { providers: [provideServerRendering(), { provide: PLATFORM_ID, useValue: 'browser' }] },
    { platformRef: platformServer() },
  );

  async function open(
    url: string,
    strategy: Strategy,
    rereads: (typeof REREADS)[number],
  ): Promise<Client> {
    const rows = signalStoreFeature(
      withRequestEntities<Item>(),
      withEntityRequests((_, define) => ({
        update: define.update({
          strategy,
          request: ({ id, changes }) => send<Item>(url + id, changes),
        }),
      })),
    );
    const listed = signalStoreFeature(
      rows,
      withListRequest(() => ({ request: () => send<Item[]>(url) })),
    );
    const readable = signalStoreFeature(
      listed,
      withEntityRequests((_, define) => ({
        refresh: define.read({ request: ({ id }) => send<Item>(url + id) }),
      })),
    );
    const injector = createEnvironmentInjector([], app.injector);
    const { store, list } = runInInjectionContext(injector, () => {
      if (rereads === 'nothing') return { store: new (signalStore(rows))() };
      const store =
        rereads === 'the list' ? new (signalStore(listed))() : new (signalStore(readable))();
      return { store, list: store };
    });
    if (list) await list.load();
    else store.receive(await fetchItems(url));
    return {
      edit: (id, edit) => void store.update({ id, changes: { edit } }),
      shown: (id) => store.entity(id)?.edit,
      isBusy: () => store.pendingCount() > 0 || !!list?.listStatus().isLoading,
      close: () => {
        const [failure] = store.failures();
        injector.destroy();
        if (failure) throw failure.error;
      },
    };
  }

  const stores = STRATEGIES.flatMap((strategy) =>
    REREADS.map((rereads) => ({
      name: `\`${strategy}\``,
      rereads,
      isSafe: strategy === 'latest' || strategy === 'concat',
      isReported:
        strategy === 'switch'
          ? rereads !== 'the list'
          : strategy === 'latest' && rereads === 'nothing',
      open: (url: string) => open(url, strategy, rereads),
    })),
  );
  return [...stores, handWritten];
}
