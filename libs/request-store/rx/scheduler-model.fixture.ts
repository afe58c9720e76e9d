export interface Limits {
  concurrency?: number;
  rate?: { limit: number; per: number };
  gap?: number;
  maxQueue?: number;
  overflow?: 'reject' | 'dropOldest' | 'dropNewest';
}

/** An `open` task runs until it is ended; the others end as they start. */
export type TaskKind = 'open' | 'instant' | 'throwing';

interface Task {
  id: number;
  priority: number;
  kind: TaskKind;
}

/** The documented scheduler, in plain arrays and a clock that counts each millisecond. */
export class SchedulerModel {
  now = 0;
  isPaused = false;
  waiting: Task[] = [];
  running: Task[] = [];
  readonly starts: { id: number; at: number }[] = [];
  /** By task, what its caller has heard. */
  readonly heard: string[][] = [];
  private heldUntil = 0;

  constructor(private readonly limits: Limits) {}

  add(priority: number, kind: TaskKind) {
    const task = { id: this.heard.push([]) - 1, priority, kind };
    this.waiting.push(task);
    this.fill();
    const { overflow = 'reject' } = this.limits;
    const room = this.limits.maxQueue ?? (this.limits.overflow ? 0 : Infinity);
    if (this.waiting.length <= room) return;
    const lowest = Math.min(...this.waiting.map((other) => other.priority));
    const rivals = this.waiting.filter((other) => other !== task && other.priority === lowest);
    const dropped = { reject: undefined, dropOldest: rivals[0], dropNewest: rivals.at(-1) }[
      overflow
    ];
    this.remove((dropped ?? task).id, dropped ? 'dropped' : 'full');
  }

  end(id: number, word: 'done' | 'failed') {
    this.remove(id, word);
    this.fill();
  }

  cancel(ids: number[]) {
    for (const id of ids) this.remove(id);
    this.fill();
  }

  setPaused(isPaused: boolean) {
    this.isPaused = isPaused;
    this.fill();
  }

  hold(time: number) {
    this.heldUntil = Math.max(this.heldUntil, this.now + time);
  }

  clear() {
    for (const { id } of this.waiting) this.remove(id, 'cleared');
  }

  pass(time: number) {
    for (let left = time; left > 0; left--) {
      this.now++;
      this.fill();
    }
  }

  private remove(id: number, word?: string) {
    this.waiting = this.waiting.filter((task) => task.id !== id);
    this.running = this.running.filter((task) => task.id !== id);
    if (word) this.heard[id].push(word);
  }

  private mayStart() {
    const { concurrency = Infinity, gap = 0, rate } = this.limits;
    const startsWithin = (time: number) =>
      this.starts.filter(({ at }) => this.now - at < time).length;
    return (
      !this.isPaused &&
      this.now >= this.heldUntil &&
      this.running.length < concurrency &&
      startsWithin(gap) === 0 &&
      (!rate || startsWithin(rate.per) < rate.limit)
    );
  }

  private fill() {
    while (this.waiting.length && this.mayStart()) {
      const task = this.waiting.reduce((best, other) =>
        other.priority > best.priority ? other : best,
      );
      this.starts.push({ id: task.id, at: this.now });
      this.remove(task.id, { open: undefined, instant: 'done', throwing: 'failed' }[task.kind]);
      if (task.kind === 'open') this.running.push(task);
    }
  }
}
