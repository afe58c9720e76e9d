import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { signalStore, withComputed, withHooks, withProps } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import type { Challenge } from '../../../contract/challenge';

const url = '/api/codes';
const timeout = 6000;

export const VerifyStore = signalStore(
  { providedIn: 'root' },
  withProps(() => ({ id: crypto.getRandomValues(new Uint32Array(3)).join('-') })),
  withRequestEntities<Challenge>(),
  withEntityRequests((_store, define, http = inject(HttpClient)) => ({
    issue: define.action({
      request: ({ id }) => http.put<Challenge>(`${url}/${id}`, {}),
      strategy: 'exhaust',
      timeout,
    }),
    verify: define.action({
      request: ({ id, code }: { id: string; code: string }) =>
        http.post<Challenge>(`${url}/${id}/verify`, { code }),
      // `exhaust` ignores the clicks that come before the answer, and `skip` those after it.
      strategy: 'exhaust',
      skip: ({ code }, challenge) =>
        !challenge?.triesLeft || challenge.isVerified || code === challenge.wrongCode,
      timeout,
    }),
    // After a lost answer, the store asks how the try went rather than spend another.
    refresh: define.read({ request: ({ id }) => http.get<Challenge>(`${url}/${id}`), timeout }),
  })),
  withComputed((store) => ({ challenge: () => store.entity(store.id) })),
  withHooks({ onInit: (store) => void store.issue({ id: store.id }) }),
);
