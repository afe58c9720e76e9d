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
import { manualRequest, type MemoryStorage } from 'request-store/testing';
import { vi } from 'vitest';
import { APP_DRAFTS, AppDrafts } from '../src/relations/app-drafts';
import type { Todo } from '../src/todo-store.fixture';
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
    const settings = (name: keyof typeof api) =>
      ({ request: api[name], ...options[name] }) as { request: (input: any) => any };
    const Store = signalStore(
      withRequestEntities<Todo>({ ...(options.entities as object) }),
      withListRequest(() => settings('list')),
      withEntityRequests((_, define) => ({
        create: define.create<any>(settings('create')),
        update: define.update(settings('update')),
        delete: define.delete(settings('delete')),
        like: define.action<any>(settings('like')),
      })),
      withRequestReset(),
      withOutbox({ name: 'todos', ...options.outbox }),
    );
    const store = runInInjectionContext(injector, () => new Store());
    return {
      store,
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
