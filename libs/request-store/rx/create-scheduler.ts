import { map, startWith, Subject } from 'rxjs';
import { checkOptions } from './check-options';
import { describe } from './describe';
import { isTime, TIME } from './milliseconds';
import type { Scheduler, SchedulerOptions } from './scheduler';
import { createSlots } from './slots';

declare const ngDevMode: unknown;

/**
 * Makes a queue that limits how many tasks run, and how often they start.
 *
 * @example
 * const scheduler = createScheduler({ concurrency: 3, rate: { limit: 10, per: 1000 } });
 * scheduler.run(() => http.get('/api/widgets/1')).subscribe();
 */
export function createScheduler(options: SchedulerOptions = {}): Scheduler {
  const changes$ = new Subject<void>();
  const slots = createSlots(options, () => changes$.next());
  return {
    ...slots,
    run: (task, config) => {
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        if (config) checkOptions('run', config, (rules) => ({ priority: rules.any }));
      }
      const { priority = 0 } = config ?? {};
      // Checked in production too: it may be computed from data, and NaN would disorder the queue.
      if (!Number.isFinite(priority)) {
        throw new TypeError(
          `run: "priority" must be a finite number, but got ${describe(priority)}. (request-store)`,
        );
      }
      return slots.run(task, { priority });
    },
    holdFor: (milliseconds) => {
      // Checked in production too, since the time often comes from a server's answer.
      if (!isTime(milliseconds)) {
        const expected = typeof ngDevMode === 'undefined' || ngDevMode ? TIME : 'a time';
        throw new TypeError(
          `holdFor: "milliseconds" must be ${expected}, but got ${describe(milliseconds)}. (request-store)`,
        );
      }
      slots.holdFor(milliseconds);
    },
    state$: changes$.pipe(startWith(undefined), map(slots.state)),
  };
}
