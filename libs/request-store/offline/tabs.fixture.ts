/* eslint-disable @typescript-eslint/no-explicit-any -- tests also pass what the types forbid */
import {
  createEnvironmentInjector,
  EnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import {
  withEntityRequests,
  withListRequest,
  withRequestEntities,
  withRequestReset,
} from 'request-store';
import { restApi } from 'request-store/http';
import { manualRequest, type MemoryStorage, memoryStorage } from 'request-store/testing';
import { afterEach, beforeEach, vi } from 'vitest';
import { APP_DRAFTS, AppDrafts } from '../src/relations/app-drafts';
import { type Todo, useVirtualTime } from '../src/todo-store.fixture';
import { provideOutboxStorage, withOutbox } from './index';

/** Lets storage and effects run, and time pass. */
export async function settle(milliseconds = 0) {
  await vi.advanceTimersByTimeAsync(milliseconds);
  TestBed.tick();
  await vi.advanceTimersByTimeAsync(0);
}

export function setOnline(isOnline: boolean) {
  vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(isOnline);
  window.dispatchEvent(new Event(isOnline ? 'online' : 'offline'));
}

/** One page of an app, in which `open` makes a store whose requests are answered by hand. */
export function page(storage?: MemoryStorage) {
  const injector = createEnvironmentInjector(
    [
      storage ? provideOutboxStorage(storage) : [],
      { provide: APP_DRAFTS, useValue: new AppDrafts() },
    ],
    TestBed.inject(EnvironmentInjector),
  );
  return (options: any = {}) => {
    const request = () => manualRequest<any, any, any>();
    const api = {
      list: request(),
      create: request(),
      update: request(),
      delete: request(),
      like: request(),
    };
    const run = <T>(make: () => T) => runInInjectionContext(injector, make);
    const real = options.rest ? run(() => restApi('/todos', options.rest) as any) : {};
    const settings = (name: keyof typeof api) =>
      ({ request: real[name] ?? api[name], ...options[name] }) as { request: (input: any) => any };
    const Store = signalStore(
      withRequestEntities<Todo>({ ...(options.entities as object) }),
      withListRequest(() => settings('list')),
      withEntityRequests((_, define) => ({
        create: define.create<any>(settings('create')),
        update: define.update(settings('update')),
        delete: define.delete(settings('delete')),
        like: define.action<any>(settings('like')),
      })),
      withRequestReset(options.reset),
      withOutbox({ name: 'todos', ...options.outbox }),
    );
    const store = run(() => new Store());
    return {
      store,
      run,
      api,
      edit: (id: Todo['id'], changes: any) => store.update({ id, changes }),
      sent: (name: keyof typeof api) => api[name].calls.map(({ input }) => input),
    };
  };
}

export async function tab(storage: MemoryStorage, options?: any) {
  const opened = page(storage)(options);
  await settle();
  return opened;
}

/** Gives each test a browser of its own, on virtual time. */
export function useBrowser() {
  let storage: MemoryStorage;
  useVirtualTime();
  beforeEach(() => void (storage = memoryStorage()));
  afterEach(() => void vi.restoreAllMocks());
  const close = async () => (await settle(), storage.reload());
  return {
    close,
    page: () => page(storage),
    tab: (options?: any) => tab(storage, options),
    reload: async (options?: any) => (await close(), tab(storage, options)),
  };
}
