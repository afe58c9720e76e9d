import { type Clock, microtasks } from '../clock';

/** What runs code, and can stop doing so. */
export interface Page {
  readonly isDead: boolean;
  readonly frozenUntil: number;
  /** Runs what Angular would after a turn. */
  flush(): void;
}

interface Handle {
  timer?: unknown;
}

/** Gives each page an event loop of its own on one clock. A timer belongs to the page that set it. */
export class Loop {
  private page: Page | undefined;
  private readonly setTimer = globalThis.setTimeout;

  /** The clock must be installed. Its way back to real time undoes this too. */
  constructor(
    private readonly clock: Clock,
    private seed: number,
  ) {
    const clearTimer = globalThis.clearTimeout as (timer: unknown) => void;
    const clear = (handle: Handle = {}): void => {
      clearTimer(handle.timer);
    };
    const repeat = (fire: () => void, period = 0): Handle => {
      const handle: Handle = {};
      const tick = (): void => (this.after(period, this.page, tick, handle), fire());
      return this.after(period, this.page, tick, handle);
    };
    Object.assign(globalThis, {
      setTimeout: (fire: () => void, wait = 0) => this.after(wait, this.page, fire),
      setInterval: repeat,
      clearTimeout: clear,
      clearInterval: clear,
    });
  }

  pick<T>(options: readonly T[]): T {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return options[(this.seed >>> 16) % options.length];
  }

  /** With no page, it is an event of the world outside. */
  after(wait: number, page: Page | undefined, fire: () => void, handle: Handle = {}): Handle {
    handle.timer = this.setTimer(() => {
      if (page?.isDead) return;
      const frozen = (page?.frozenUntil ?? 0) - this.clock.now;
      if (frozen > 0) return void this.after(frozen + this.pick([0, 0, 1]), page, fire, handle);
      this.page = page;
      fire();
    }, wait);
    return handle;
  }

  async within(page: Page, task: () => void): Promise<void> {
    this.page = page;
    task();
    await this.endTurn();
  }

  /** Lets time pass. False if timers are left after that. */
  async advance(time: number): Promise<boolean> {
    const end = this.clock.now + time;
    while (this.clock.fireNext(end)) if (this.page) await this.endTurn();
    this.clock.now = end;
    return !this.clock.timers.size;
  }

  private async endTurn(): Promise<void> {
    await microtasks();
    this.page?.flush();
    await microtasks();
    this.page = undefined;
  }
}
