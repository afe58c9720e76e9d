import { ApplicationRef, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { expect, it } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { injectPoll } from './index';

/** Runs both with and without zone.js. */
export function itHoldsStabilityOnlyWhileAsking() {
  it.each(['answer', 'fail'] as const)(
    'holds stability for a request, but not for the timers after "%s"',
    async (settle) => {
      const api = manualRequest<void, number>();
      const zone = TestBed.inject(NgZone);
      const options = { interval: 60_000, deadline: Date.now() + 600_000 };
      const { state } = zone.run(() =>
        TestBed.runInInjectionContext(() => injectPoll(api, options)),
      );
      const app = TestBed.inject(ApplicationRef);
      zone.run(() => TestBed.tick());
      const whenStable = app.whenStable().then(state);
      await new Promise((resolve) => setTimeout(resolve, 20));
      zone.run(() => api[settle](1));
      expect(await whenStable).toMatchObject(settle === 'answer' ? { result: 1 } : { error: 1 });
    },
  );
}
