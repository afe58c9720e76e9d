/* eslint-disable @typescript-eslint/explicit-function-return-type -- a store's type is inferred */
import '@angular/compiler';
import { type Injector, runInInjectionContext } from '@angular/core';
import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { mergeMap, type Observable, of } from 'rxjs';
import type { Network } from './network';
import type { Fields, Setup } from './schedule';

type Item = Fields & { id: string | number };

/**
 * The `partial` of an app that tells the truth. An answer that leaves out both unchanged and empty
 * fields is neither whole nor fit to be laid over its row.
 */
export function declared({ declares, omitsEmpty }: Setup, isPart: boolean): boolean | undefined {
  return declares && !(isPart && omitsEmpty) ? isPart : undefined;
}

function defineStore(setup: Setup, network: Network) {
  const partial = declared(setup, setup.answers.includes('part'));

  const put = (id: number, changes: Fields, current?: Fields, isPartial?: boolean) => {
    // Where the store cannot tell, an app whose lists hold summaries has to read the row.
    const mustRead = !current || (isPartial ?? setup.listsSummaries);
    const row$: Observable<Fields> = mustRead ? network.read(id, 'primary') : of(current);
    return row$.pipe(
      mergeMap((row) =>
        network.write({ operation: 'update', id, body: { ...row, ...changes }, replaces: true }),
      ),
    );
  };

  return signalStore(
    withRequestEntities<Item>({
      version: setup.hasVersion ? (item) => item['version'] : undefined,
      readLag: setup.lag,
    }),
    withListRequest(() => ({
      request: (_: string, { cursor }) => network.list(Number(cursor ?? 0)),
      partial: declared(setup, setup.listsSummaries),
    })),
    withEntityRequests((_, define) => ({
      create: define.create({
        request: (draft) =>
          network.write({ operation: 'create', id: undefined, body: draft as Fields }),
        partial,
      }),
      update: define.update({
        request: ({ id, changes }, { current, isPartial }) =>
          setup.method === 'PUT'
            ? put(Number(id), changes as Fields, current, isPartial)
            : network.write({ operation: 'update', id: Number(id), body: changes as Fields }),
        strategy: 'concat',
        partial,
      }),
      delete: define.delete({
        request: ({ id }) => network.write({ operation: 'delete', id: Number(id), body: {} }),
      }),
      // With `patch`, the store does not count it as a read of the row.
      refresh: setup.hasRead
        ? define.read({ request: ({ id }) => network.read(Number(id)) })
        : define.read({ request: () => of({}), patch: () => ({}) }),
    })),
  );
}

export type Store = InstanceType<ReturnType<typeof defineStore>>;

export function createStore(setup: Setup, network: Network, injector: Injector): Store {
  return runInInjectionContext(injector, () => new (defineStore(setup, network))());
}
