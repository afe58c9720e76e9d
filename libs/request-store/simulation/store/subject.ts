/* eslint-disable @typescript-eslint/explicit-function-return-type -- a store's type is inferred */
import '@angular/compiler';
import { runInInjectionContext, ɵEffectScheduler as EffectScheduler } from '@angular/core';
import { signalStore } from '@ngrx/signals';
import {
  injectPoll,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from 'request-store';
import { createHost } from '../host';
import type { Network, WriteRequest } from './network';
import type { Fields, Setup, Write } from './schedule';
import type { ListRequest } from './server';

type Id = string | number;
type Item = Fields & { id: Id };

/** An operation's input, taken apart into its id and the rest. */
export function toRequest(operation: string, input: unknown, key = ''): WriteRequest {
  const { id, ...rest } = input as Record<string, unknown>;
  return { id, key, fields: (operation === 'update' ? rest['changes'] : rest) as Fields };
}

function defineStore(setup: Setup, network: Network) {
  const { strategies, debounce, timeout, onError, concurrency } = setup;
  const write = (operation: Write) => ({
    request: (input: unknown, { idempotencyKey }: { idempotencyKey: string }) =>
      network.write(operation, [toRequest(operation, input, idempotencyKey)]),
    retry: setup.retries && { count: setup.retries, delay: 40 },
    timeout,
  });
  return signalStore(
    withRequestEntities<Item>({
      version: setup.hasVersion ? (item) => item['version'] : undefined,
      scheduler: concurrency ? { concurrency } : undefined,
    }),
    withListRequest(() => ({
      request: (query: ListRequest['query'], { page, cursor }) =>
        network.list({ query, page, cursor: cursor as string | undefined }),
      debounce,
    })),
    withEntityRequests((_, define) => ({
      create: define.create({ ...write('create'), onError }),
      update: define.update({ ...write('update'), strategy: strategies.update, debounce, onError }),
      delete: define.delete({
        ...write('delete'),
        strategy: strategies.delete,
        optimistic: setup.isDeleteOptimistic,
      }),
      refresh: define.read({ request: ({ id }) => network.read(id) }),
      // One action builds on the old value, and one sets its fields whatever it finds.
      like: define.action<Item>({
        ...write('like'),
        strategy: strategies.like,
        optimistic: ({ by }, { likes }) => ({ likes: Number(likes) + Number(by) }),
      }),
      stamp: define.action<Item>({
        ...write('stamp'),
        strategy: strategies.stamp,
        debounce,
        optimistic: ({ a, b }) => ({ a, b }),
      }),
    })),
  );
}

export type Store = InstanceType<ReturnType<typeof defineStore>>;

export interface Subject {
  readonly store: Store;
  /** What holds Angular's stability. */
  readonly tasks: ReadonlySet<object>;
  readonly stopPoll: () => void;
  readonly destroy: () => void;
}

export function createSubject(setup: Setup, network: Network): Subject {
  const { injector, tasks } = createHost();
  return runInInjectionContext(injector, () => {
    const store = new (defineStore(setup, network))();
    const poll = setup.polls ? injectPoll(() => store.reload(), { interval: 120 }) : undefined;
    injector.get(EffectScheduler).flush();
    return { store, tasks, stopPoll: () => poll?.stop(), destroy: () => injector.destroy() };
  });
}
