import { type Observable, Subject } from 'rxjs';
import type { Activity } from './activity';
import type { Call } from './call';
import type { Throttle } from './define';
import type { Seams } from './seams';

/** Keeps the timers of `debounce`, `throttle` and `delay`. Destroying the store ends them all early. */
export interface Pacing {
  /** Gives a new call the wait that its operation asks for. False if a throttle drops the call. */
  pace(call: Call): boolean;
  /** A throttle counts from the send, which a slow request before it may have put off. */
  noteSent(call: Call): void;
  /** Whether a call waits out one debounce or throttle with an earlier one, so that they become one. */
  waitsWith(call: Call, earlier: Call): boolean;
  /** Makes a call wait as long as the later one that it has absorbed. */
  extend(call: Call, later: Call): void;
}

/** A stretch of time that calls wait out before they are sent. */
interface Wait {
  readonly key: unknown;
  readonly over$: Subject<void>;
  /** A throttle's window stays open with no call in it. Any other wait ends with its last call. */
  readonly isWindow: boolean;
  calls: number;
  stopTimer?: () => void;
}

const keyOf = ({ operation, row }: Call): string => `${operation.name}/${row.currentId}`;

const settingsOf = (throttle: number | Throttle): Throttle =>
  typeof throttle === 'number' ? { interval: throttle } : throttle;

export function createPacing(
  activity: Activity,
  { gates, settled$ }: Pick<Seams, 'gates' | 'settled$'>,
  cleared$: Observable<void>,
): Pacing {
  const open = new Map<unknown, Wait>();
  const waits = new Map<Call, Wait>();

  /** Starts a wait, or starts the one under this key afresh. */
  const start = (key: unknown, milliseconds: number, isWindow = false): Wait => {
    const wait = open.get(key) ?? { key, over$: new Subject<void>(), isWindow, calls: 0 };
    open.set(key, wait);
    wait.stopTimer?.();
    wait.stopTimer = activity.timer(milliseconds, () => {
      open.delete(key);
      // A trailing call opens the next window, as a leading one does.
      if (isWindow && wait.calls) start(key, milliseconds, true);
      wait.over$.next();
    });
    return wait;
  };

  const isOpen = (wait: Wait | undefined): wait is Wait => !!wait && open.get(wait.key) === wait;

  const end = (wait: Wait): void => {
    if (!isOpen(wait)) return;
    open.delete(wait.key);
    wait.stopTimer?.();
    wait.over$.next();
  };

  const assign = (call: Call, wait?: Wait): void => {
    const before = waits.get(call);
    if (wait) waits.set(call, (wait.calls++, wait));
    else waits.delete(call);
    if (before && !--before.calls && !before.isWindow) end(before);
  };

  gates.add((call) => {
    const wait = waits.get(call);
    return isOpen(wait) && !call.isSent ? wait.over$ : undefined;
  });
  settled$.subscribe(({ call }) => waits.size && assign(call));
  // After the step, in which the reads among these calls are cancelled.
  activity.destroyed$.subscribe(() => activity.afterStep(() => open.forEach(end)));

  cleared$.subscribe(() => open.forEach(end));

  return {
    pace(call) {
      const { debounce, throttle, delay } = call.operation;
      if (delay) assign(call, start(call, delay));
      if (debounce) assign(call, start(keyOf(call), debounce));
      if (!throttle) return true;
      const { interval, leading = true, trailing = true } = settingsOf(throttle);
      const known = open.get(keyOf(call));
      if (known && !trailing) return false;
      const window = known ?? start(keyOf(call), interval, true);
      if (known || !leading) assign(call, window);
      return true;
    },
    noteSent(call) {
      const { throttle } = call.operation;
      if (throttle && !call.driver && !activity.isDestroyed)
        start(keyOf(call), settingsOf(throttle).interval, true);
    },
    waitsWith: (call, earlier) =>
      !earlier.isSent && waits.has(call) && waits.get(call) === waits.get(earlier),
    extend: (call, later) => assign(call, waits.get(later)),
  };
}
