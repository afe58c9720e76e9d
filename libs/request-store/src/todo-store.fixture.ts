/* eslint-disable @typescript-eslint/no-explicit-any -- tests also pass what the types forbid */
import {
  createEnvironmentInjector,
  EnvironmentInjector,
  runInInjectionContext,
  type Signal,
  type Type,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import { afterEach, beforeEach, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import {
  type RequestEvent,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
  withRequestReset,
} from './index';

export interface Todo {
  id: number | string;
  title: string;
  done?: boolean;
  note?: string;
  likes?: number;
  version?: number;
}

export const todo = (id: Todo['id'], more: Partial<Todo> = {}): Todo => ({
  id,
  title: `t${id}`,
  ...more,
});
export const REFUSED = { status: 422 };
export const LOST = { status: 0 };

export function useVirtualTime() {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());
}

/** Collects the development warnings of each test. */
export function useWarnings() {
  const warnings: string[] = [];
  beforeEach(() => {
    warnings.length = 0;
    const spy = vi.spyOn(console, 'warn').mockImplementation((text) => void warnings.push(text));
    return () => spy.mockRestore();
  });
  return warnings;
}

/** Provides a store as a component would, so that a test can destroy it. */
export function provide<T>(Store: Type<T>) {
  const injector = createEnvironmentInjector([Store], TestBed.inject(EnvironmentInjector));
  return { store: injector.get(Store), destroy: () => injector.destroy(), injector };
}

/** Runs `make` as a component's constructor would, so that a test can destroy that component. */
export function inComponent<T extends object>(make: () => T) {
  const { destroy, injector } = provide(class {});
  const made = runInInjectionContext(injector, make);
  TestBed.tick();
  return Object.assign(made, { destroy });
}

export const idsOf = ({ rows }: { rows: () => readonly { id: () => unknown }[] }) =>
  rows().map((row) => row.id());

type Name = 'list' | 'create' | 'update' | 'delete' | 'refresh' | 'details' | 'like';

/** A store with one operation of each kind, all answered by hand, with rows 1 to 3 loaded. */
export function setup(
  options: Partial<Record<Name | 'entities', any>> & {
    rows?: Todo[] | null;
    owner?: Signal<unknown>;
  } = {},
) {
  const { owner } = options;
  const request = () => manualRequest<any, any, any>();
  const api = {
    list: request(),
    create: request(),
    update: request(),
    delete: request(),
    refresh: request(),
    details: request(),
    like: request(),
  };
  const settings = <Extra extends object>(name: Name, extra?: Extra) =>
    ({ request: api[name], ...extra, ...options[name] }) as { request: (input: any) => any };
  const Store = signalStore(
    withRequestEntities<Todo>({ ...(options.entities as object) }),
    withListRequest(() => settings('list')),
    withEntityRequests((_, define) => ({
      create: define.create<Partial<Todo>>(settings('create')),
      update: define.update(settings('update')),
      delete: define.delete(settings('delete')),
      refresh: define.read<any>(settings('refresh')),
      details: define.read<any>(settings('details', { patch: (fields: Todo) => fields })),
      like: define.action<any>(
        settings('like', {
          optimistic: (_: unknown, { likes = 0 }: Todo) => ({ likes: likes + 1 }),
        }),
      ),
    })),
    withRequestReset(owner && (() => owner)),
  );
  const provided = provide(Store);
  const { store } = provided;
  if (options.rows !== null) {
    void store.load('all');
    if (options.list?.debounce) vi.runOnlyPendingTimers();
    api.list.answer(options.rows ?? [todo(1), todo(2), todo(3)]);
  }
  const events: RequestEvent[] = [];
  store.events$.subscribe((event) => events.push(event));
  return {
    ...provided,
    api,
    events,
    edit: (id: Todo['id'], changes: Partial<Todo>) => store.update({ id, changes }),
    titles: () => store.entities().map(({ title }) => title),
    lastId: () => store.ids().at(-1) as Todo['id'],
  };
}
