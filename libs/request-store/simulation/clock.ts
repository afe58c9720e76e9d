interface Timer {
  due: number;
  readonly rank: number;
  readonly fire: () => void;
  readonly period?: number;
}

/** A tick that is queued from a microtask runs once all microtasks have. */
export const microtasks = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));

/** Virtual time, and a repeatable `Math.random` for the jitter of retries. */
export class Clock {
  now = 1e12;
  readonly timers = new Set<Timer>();
  private rank = 0;

  /** Returns the way back to real time. */
  install(): () => void {
    const { setTimeout, setInterval, clearTimeout, clearInterval } = globalThis;
    const [now, random] = [Date.now, Math.random];
    const clear = (timer: Timer): boolean => this.timers.delete(timer);
    let draws = 0;
    Object.assign(globalThis, {
      setTimeout: (fire: () => void, wait = 0) => this.add(wait, { fire, rank: ++this.rank }),
      setInterval: (fire: () => void, period = 0) =>
        this.add(period, { fire, rank: ++this.rank, period }),
      clearTimeout: clear,
      clearInterval: clear,
    });
    Date.now = () => this.now;
    Math.random = () => (++draws * 0.618) % 1;
    return () => {
      Object.assign(globalThis, { setTimeout, setInterval, clearTimeout, clearInterval });
      Date.now = now;
      Math.random = random;
    };
  }

  /** Fires just before the timer that was set last, in one turn with it. Both must wait equally long. */
  justBefore(wait: number, fire: () => void): () => void {
    const timer = this.add(wait, { fire, rank: this.rank - 0.5 });
    return () => this.timers.delete(timer);
  }

  /** Fires the next timer that is due by `limit`. False if there is none. */
  fireNext(limit = Infinity): boolean {
    let next: Timer | undefined;
    for (const timer of this.timers) {
      if (!next || (timer.due - next.due || timer.rank - next.rank) < 0) next = timer;
    }
    if (!next || next.due > limit) return false;
    this.now = next.due;
    if (next.period === undefined) this.timers.delete(next);
    else next.due += next.period;
    next.fire();
    if (!Number.isInteger(next.rank)) this.fireNext(this.now);
    return true;
  }

  private add(wait: number, rest: Omit<Timer, 'due'>): Timer {
    const timer = { due: this.now + wait, ...rest };
    this.timers.add(timer);
    return timer;
  }
}
