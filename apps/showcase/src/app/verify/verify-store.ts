import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import {
  patchState,
  signalStore,
  withComputed,
  withHooks,
  withMethods,
  withProps,
  withState,
} from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import type { Challenge } from '../../../contract/challenge';

const url = '/api/codes';
const timeout = 6000;

export const VerifyStore = signalStore(
  { providedIn: 'root' },
  withProps(() => ({ id: crypto.getRandomValues(new Uint32Array(3)).join('-') })),
  withState({ replacedCode: undefined as string | undefined }),
  withRequestEntities<Challenge>(),
  withEntityRequests((store, define, http = inject(HttpClient)) => ({
    issue: define.action({
      request: ({ id }) => http.put<Challenge>(`${url}/${id}`, {}),
      strategy: 'exhaust',
      timeout,
    }),
    verify: define.action({
      request: ({ id, code }: { id: string; code: string }) =>
        http.post<Challenge>(`${url}/${id}/verify`, {
          code,
          // So that the server can tell a late request from a new try.
          triesLeft: store.entity(id)?.triesLeft,
        }),
      // `exhaust` ignores the clicks that come before the answer, and `skip` those after it.
      strategy: 'exhaust',
      skip: ({ code }, challenge) =>
        !challenge?.triesLeft || challenge.isVerified || code === challenge.wrongCode,
      timeout,
    }),
    // After a lost answer, the store asks how the try went rather than spend another.
    refresh: define.read({ request: ({ id }) => http.get<Challenge>(`${url}/${id}`), timeout }),
  })),
  withComputed((store) => ({
    challenge: () => store.entity(store.id),
    /** The last request's failure, unless a read has since shown that it worked. */
    failure: () => {
      const challenge = store.entity(store.id);
      const failure = store.failures().at(-1);
      if (!challenge || !failure) return failure;
      const hasWorked =
        failure.operation === 'verify'
          ? challenge.isVerified || challenge.wrongCode === failure.input.code
          : challenge.demoCode !== store.replacedCode();
      return hasWorked ? undefined : failure;
    },
  })),
  withMethods((store, id = store.id) => ({
    async check(code: string): Promise<void> {
      const { isLoading, isStale, operation } = store.status(id);
      // A new code is on its way, or the read that tells how the last try went.
      if (isLoading && operation !== 'verify') return;
      // That read has failed too. The code must not go again before one succeeds.
      if (isStale && !isLoading && (await store.refresh({ id })).kind !== 'succeeded') return;
      store.dismiss(id);
      await store.verify({ id, code });
    },
    sendCode(): void {
      patchState(store, { replacedCode: store.challenge()?.demoCode });
      store.dismiss(id);
      void store.issue({ id });
    },
  })),
  withHooks({ onInit: (store) => store.sendCode() }),
);
