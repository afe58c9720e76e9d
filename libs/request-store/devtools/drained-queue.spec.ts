import { TestBed } from '@angular/core/testing';
import { defer, finalize, timer } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { setup, todo, useVirtualTime } from '../src/todo-store.fixture';
import { RequestTimeline } from './index';

useVirtualTime();

const ROWS = 50;
class Payload {}

/** A store that runs three jobs at a time, and a way to see what its jobs leave behind. */
function setupQueue() {
  const { store, events } = setup({
    rows: Array.from({ length: ROWS }, (_, id) => todo(id)),
    entities: { scheduler: { concurrency: 3 } },
    like: { request: () => timer(1) },
  });
  const payloads: WeakRef<Payload>[] = [];
  const queue = (jobs: number) => {
    for (let job = 0; job < jobs; job++) {
      const payload = new Payload();
      payloads.push(new WeakRef(payload));
      void store.like({ id: job % ROWS, payload });
    }
  };
  const leftAfter = async (jobs: number) => {
    queue(jobs);
    expect(store.pendingCount()).toBe(jobs);
    await vi.advanceTimersByTimeAsync(1000);
    // The fixture's own log.
    events.length = 0;
    (gc as () => void)();
    const inputs = payloads.filter((payload) => payload.deref()).length;
    return { pending: store.pendingCount(), timers: vi.getTimerCount(), inputs };
  };
  return { store, leftAfter };
}

describe('a drained queue', { timeout: 60_000 }, () => {
  it('leaves no input or timer in the store', async () => {
    expect(await setupQueue().leftAfter(200)).toEqual({ pending: 0, timers: 0, inputs: 0 });
  });

  it('leaves a timeline one listener and its 100 dispatches, however many jobs ran', async () => {
    const { store, leftAfter } = setupQueue();
    let listeners = 0;
    const events$ = defer(() => {
      listeners++;
      return store.events$.pipe(finalize(() => listeners--));
    });
    const fixture = TestBed.createComponent(RequestTimeline);
    fixture.componentRef.setInput('store', { events$ });
    fixture.detectChanges();

    for (const jobs of [200, 1000]) {
      expect(await leftAfter(jobs)).toEqual({ pending: 0, timers: 0, inputs: 100 });
      expect(listeners).toBe(1);
    }
    fixture.destroy();
    expect(listeners).toBe(0);
  });
});
