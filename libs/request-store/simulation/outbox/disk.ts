import type { ɵOutboxStorage as OutboxStorage } from 'request-store';
import type { Loop, Page } from './loop';

/** What the checks read of the stored format. */
export interface Entry {
  readonly key: string;
  readonly rev: number;
  readonly state?: string;
  readonly seq?: number;
  readonly id?: unknown;
  readonly claim?: string;
  readonly input?: unknown;
}

export interface DiskUser extends Page {
  /** How its next transactions end: aborted before or after their decision. */
  readonly faults: ('before' | 'after')[];
}

interface Listener {
  readonly page: Page;
  readonly box: string;
  readonly onNews: () => void;
}

const DELAYS = [0, 1, 1, 5, 30];

/** One storage for all tabs. Its transactions take time, and run one after another. */
export class Disk {
  broadcastsToLose = 0;
  private readonly boxes = new Map<string, Map<string, Entry>>();
  private readonly listeners = new Set<Listener>();
  private readonly queue: (() => void)[] = [];

  constructor(
    private readonly loop: Loop,
    private readonly onStored: (entry: Entry, page: Page) => void,
  ) {}

  entries(): Entry[] {
    return [...this.boxes.values()].flatMap((box) => [...box.values()]);
  }

  broadcast(from?: Listener): void {
    for (const to of this.listeners) {
      if (from && (to === from || to.box !== from.box || this.broadcastsToLose-- > 0)) continue;
      this.loop.after(this.loop.pick(DELAYS), to.page, () => this.listeners.has(to) && to.onNews());
    }
  }

  storageOf(page: DiskUser): OutboxStorage {
    const { loop, queue } = this;
    const later = (task: () => void): void => void loop.after(loop.pick(DELAYS), undefined, task);
    const next = (): void => void (queue.shift(), queue.length && later(queue[0]));
    return {
      connect: (box, onNews) => {
        const own = { page, box, onNews };
        const entries = this.boxes.get(box) ?? new Map<string, Entry>();
        this.boxes.set(box, entries);
        this.listeners.add(own);
        return {
          close: () => void this.listeners.delete(own),
          exchange: (since, decide) =>
            new Promise((resolve, reject) => {
              const isAway = (): boolean => page.isDead || page.frozenUntil > Date.now();
              const abort = (): void => {
                loop.after(0, page, () => reject(new Error('Aborted')));
                next();
              };
              const begin = (): void => {
                const fault = page.faults.shift();
                // A browser aborts the transaction of a frozen page rather than let it block others.
                if (isAway() || fault === 'before') return abort();
                let changes: ReturnType<typeof decide> | undefined;
                const changed = [...entries.values()].filter(({ rev }) => rev > since);
                changed.sort((a, b) => a.rev - b.rev);
                loop.after(0, page, () => isOpen && (changes = decide(changed)));
                let isOpen = true;
                later(() => {
                  isOpen = false;
                  if (!changes || fault || (page.isDead && loop.pick([true, false])))
                    return abort();
                  const { put, remove } = changes;
                  for (const key of remove) entries.delete(key);
                  for (const entry of put) {
                    entries.set(entry.key, entry);
                    this.onStored(entry, page);
                  }
                  loop.after(loop.pick(DELAYS), page, () => {
                    if (put.length) this.broadcast(own);
                    resolve();
                  });
                  next();
                });
              };
              if (queue.push(begin) === 1) later(begin);
            }),
        };
      },
    };
  }
}
