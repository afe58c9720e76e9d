/* eslint-disable @typescript-eslint/explicit-function-return-type -- a store's type is inferred */
import '@angular/compiler';
import {
  Injector,
  runInInjectionContext,
  signal,
  type WritableSignal,
  ɵEffectScheduler as EffectScheduler,
} from '@angular/core';
import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { mergeConflicts } from 'request-store/http';
import { provideOutboxStorage, withOutbox } from 'request-store/offline';
import { createHost } from '../host';
import type { Disk, DiskUser } from './disk';
import type { Item, Owner, Setup } from './schedule';
import type { Client, Server } from './server';

interface Context {
  readonly current?: Item;
}

function defineStore({ strategy, debounce }: Setup, server: Server, tab: Client) {
  const read = ({ id }: Pick<Item, 'id'>) => server.request<Item>(tab, { method: 'read', id });
  return signalStore(
    withRequestEntities<Item>(),
    withListRequest(() => ({ request: () => server.request<Item[]>(tab, { method: 'list' }) })),
    withEntityRequests((_, define) => ({
      create: define.create({
        request: (body) => server.request<Item>(tab, { method: 'create', body }),
      }),
      update: define.update({
        request: mergeConflicts({
          read,
          write: (
            { id, changes: body }: { id: Item['id']; changes: Partial<Item> },
            { current }: Context,
          ) => server.request<Item>(tab, { method: 'update', id, body, ifMatch: current?.version }),
        }),
        strategy,
        debounce,
      }),
      delete: define.delete({
        request: mergeConflicts({
          read,
          write: ({ id, ...body }: Pick<Item, 'id'>, { current }: Context) =>
            server.request<null>(tab, { method: 'delete', id, body, ifMatch: current?.version }),
        }),
      }),
    })),
    withOutbox({ name: 'items', owner: () => tab.owner as WritableSignal<Owner> }),
  );
}

export type Store = InstanceType<ReturnType<typeof defineStore>>;

/** One page of the app, with an injector, a window and a store of its own. */
export class Tab implements DiskUser, Client {
  isDead = false;
  frozenUntil = 0;
  /** How many of its writes have no outcome yet. */
  unsettled = 0;
  store!: Store;
  readonly faults: DiskUser['faults'] = [];
  readonly owner: WritableSignal<Owner>;
  private readonly listeners = new Set<() => void>();
  private effects: EffectScheduler | undefined;

  constructor(
    readonly name: string,
    owner: Owner,
    private readonly navigator: { readonly onLine: boolean },
  ) {
    this.owner = signal(owner);
  }

  get isOnline(): boolean {
    return this.navigator.onLine;
  }

  open(setup: Setup, server: Server, disk: Disk): void {
    const { injector: parent } = createHost({
      navigator: this.navigator,
      addEventListener: (_: string, listener: () => void) => this.listeners.add(listener),
    });
    const providers = [provideOutboxStorage(disk.storageOf(this))];
    this.effects = parent.get(EffectScheduler);
    this.store = runInInjectionContext(
      Injector.create({ parent, providers }),
      () => new (defineStore(setup, server, this))(),
    );
    void this.store.load();
  }

  hearOfNetwork(): void {
    for (const listener of this.listeners) listener();
  }

  flush(): void {
    this.effects?.flush();
  }
}
