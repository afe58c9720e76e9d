import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { firstValueFrom, timeout, timer } from 'rxjs';
import {
  burst,
  keyGap,
  type RaceLog,
  type RaceRow,
  strategies,
  type StrategyName,
} from '../../../contract/race';

const fresh = {
  url: '',
  typed: '',
  isRunning: false,
  log: undefined as RaceLog | undefined,
  error: undefined as unknown,
};

export const LabStore = signalStore(
  { providedIn: 'root' },
  withState(fresh),
  withRequestEntities<RaceRow>(),
  // One update, six times. Only the strategy differs.
  withEntityRequests((store, define, http = inject(HttpClient)) => {
    const update = (strategy: StrategyName): ReturnType<typeof define.update> =>
      define.update({
        request: ({ id, changes }) => http.patch<RaceRow>(`${store.url()}/${id}`, changes),
        strategy,
        timeout: 10_000,
      });
    return {
      latest: update('latest'),
      concat: update('concat'),
      exhaust: update('exhaust'),
      switch: update('switch'),
      merge: update('merge'),
      toggle: update('toggle'),
    };
  }),
  withMethods((store, http = inject(HttpClient)) => ({
    async run(): Promise<void> {
      if (store.isRunning()) return;
      const url = `/api/races/${crypto.getRandomValues(new Uint32Array(3)).join('-')}`;
      patchState(store, fresh, { url, isRunning: true });
      for (const id of strategies) store.dismiss(id);
      store.receive(strategies.map((id) => ({ id, name: '' })));

      const outcomes = [];
      for (const name of burst) {
        patchState(store, { typed: name });
        outcomes.push(...strategies.map((id) => store[id]({ id, changes: { name } })));
        await firstValueFrom(timer(keyGap));
      }
      await Promise.all(outcomes);

      // Read past the rows, which would otherwise take on the server's values.
      const result = await firstValueFrom(http.get<RaceLog>(url).pipe(timeout(10_000))).then(
        (log) => ({ log }),
        (error: unknown) => ({ error }),
      );
      patchState(store, result, { isRunning: false });
    },
  })),
);
