import type { Fields, Write } from './schedule';

/** `note` may be empty. `memo` is never edited, and `version` is the server's own. */
export const FIELDS = ['id', 'tag', 'a', 'b', 'version', 'note', 'memo'];
/** What a summary leaves out. */
export const DETAILS = ['note', 'memo'];

/** A write as the server gets it. A PUT's `body` is all that the row holds afterwards. */
export interface Order {
  readonly operation: Write;
  readonly id: number | undefined;
  readonly body: Fields;
  readonly replaces?: boolean;
}

/** A state that a row has had. With no entity, it was deleted. */
export interface Commit {
  readonly id: number;
  readonly time: number;
  readonly entity: Fields | undefined;
  readonly order: Order;
}

/** The truth, with all of its past. */
export class Server {
  readonly history: Commit[] = [];
  /** Accepted writes that are still to be applied, oldest first. */
  private jobs: Order[] = [];
  private readonly pasts = new Map<unknown, Commit[]>();
  private lastId = 10;

  constructor() {
    for (const tag of 'pqrst') {
      const body = { tag, a: 0, b: 0, note: tag === 'q' ? '' : 'first', memo: tag };
      this.commit({ operation: 'create', id: undefined, body }, 0);
    }
  }

  /** The rows by id, as they were at a time. */
  rows(time = Infinity): Map<number, Fields> {
    const rows = new Map<number, Fields>();
    for (const commit of this.history) {
      if (commit.time > time) break;
      if (commit.entity) rows.set(commit.id, commit.entity);
      else rows.delete(commit.id);
    }
    return rows;
  }

  pastOf(tag: unknown): readonly Commit[] {
    return this.pasts.get(tag) ?? [];
  }

  /** Applies a write now, after the jobs that it collides with. Undefined if there is no such row. */
  write(order: Order): Commit | undefined {
    const collides = ({ id, operation, body, replaces }: Order): boolean =>
      id === order.id &&
      (replaces || operation !== 'update' || Object.keys(body).some((name) => name in order.body));
    const last = this.jobs.filter(collides).at(-1);
    if (last) this.runJobsUpTo(last);
    return this.commit(order, Date.now());
  }

  /** Applies a write after a delay, or sooner if a later job of its row is due first. */
  accept(order: Order, delay: number): void {
    this.jobs.push(order);
    setTimeout(() => this.runJobsUpTo(order), delay);
  }

  private runJobsUpTo(last: Order): void {
    const due = this.jobs.slice(0, this.jobs.indexOf(last) + 1).filter(({ id }) => id === last.id);
    this.jobs = this.jobs.filter((job) => !due.includes(job));
    for (const job of due) this.commit(job, Date.now());
  }

  private commit(order: Order, time: number): Commit | undefined {
    const { operation, id = ++this.lastId, body, replaces } = order;
    const old = this.rows().get(id);
    if (!old && operation !== 'create') return undefined;
    const version = Number(old?.['version'] ?? 0) + 1;
    const entity =
      operation === 'delete'
        ? undefined
        : Object.freeze({ note: '', ...(replaces ? {} : old), ...body, id, version });
    const commit = { id, time, entity, order };
    const { tag } = old ?? body;
    this.pasts.set(tag, [...this.pastOf(tag), commit]);
    this.history.push(commit);
    return commit;
  }
}
