import { Subject } from 'rxjs';
import type { Activity } from './activity';
import type { Call } from './call';

/** A stretch of time that calls wait out before they are sent. */
export interface Hold {
  readonly over$: Subject<void>;
  readonly key: unknown;
  /** One that calls own ends with the last of them. A throttle's window and a bulk's delay do not. */
  readonly owner: 'calls' | 'throttle' | 'bulk';
  waiting: number;
  stopTimer?: () => void;
}

const keyOf = ({ operation, row }: Call): string => `${operation.name}/${row.currentId}`;

/** Keeps the timers of `debounce`, `throttle` and `delay`. Destroying the store ends them all early. */
export class Holds {
  private readonly open = new Map<unknown, Hold>();

  constructor(private readonly activity: Activity) {}

  /** Gives a new call the hold that its operation asks for. False if a throttle drops the call. */
  place(call: Call): boolean {
    const { debounce, throttle, delay } = call.operation;
    if (delay) this.attach(call, this.start(call, delay));
    if (!debounce && !throttle) return true;
    const key = keyOf(call);
    if (debounce) this.attach(call, this.start(key, debounce));
    if (!throttle) return true;
    const {
      interval,
      leading = true,
      trailing = true,
    } = typeof throttle === 'number' ? { interval: throttle } : throttle;
    const known = this.open.get(key);
    if (known && !trailing) return false;
    const window = known ?? this.start(key, interval, 'throttle');
    if (known || !leading) this.attach(call, window);
    return true;
  }

  /** A throttle counts from the send, which a slow request before it may have put off. */
  noteSent(call: Call): void {
    const { throttle } = call.operation;
    if (!throttle || call.bulk || this.activity.isDestroyed) return;
    this.start(
      keyOf(call),
      typeof throttle === 'number' ? throttle : throttle.interval,
      'throttle',
    );
  }

  /** Starts a hold, or starts the one under this key afresh. */
  start(key: unknown, milliseconds: number, owner: Hold['owner'] = 'calls'): Hold {
    const hold = this.open.get(key) ?? { over$: new Subject<void>(), key, owner, waiting: 0 };
    this.open.set(key, hold);
    hold.stopTimer?.();
    hold.stopTimer = this.activity.timer(milliseconds, () => {
      this.open.delete(key);
      // A trailing call opens the next window, as a leading one does.
      if (owner === 'throttle' && hold.waiting) this.start(key, milliseconds, owner);
      hold.over$.next();
    });
    return hold;
  }

  isOpen(hold: Hold | undefined): hold is Hold {
    return !!hold && this.open.get(hold.key) === hold;
  }

  attach(call: Call, hold: Hold | undefined): void {
    const before = call.hold;
    call.hold = hold;
    if (hold) hold.waiting++;
    if (before && !--before.waiting && before.owner === 'calls') this.end(before);
  }

  end(hold: Hold): void {
    if (!this.isOpen(hold)) return;
    this.open.delete(hold.key);
    hold.stopTimer?.();
    hold.over$.next();
  }

  endAll(): void {
    for (const hold of this.open.values()) this.end(hold);
  }
}
