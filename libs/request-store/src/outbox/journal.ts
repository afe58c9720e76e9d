import { isTemporaryId } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import { type ErasedRecord, FORMAT, isLive, type TabRecord, type WriteRecord } from './records';
import type { Changes, Connection, OutboxStorage, Stored } from './storage';

/** Milliseconds for which a tab's claims count after it last stored anything. */
export const LEASE = 10_000;
/** Milliseconds for which other tabs can learn how a write ended. */
const NEWS_TIME = 3_600_000;

export interface JournalListener {
  /** A transaction has committed. `news` are the records that others had changed, oldest first. */
  onCommit(news: readonly WriteRecord[], hasStored: boolean): void;
  onError(error: unknown): void;
}

/**
 * One owner's writes in storage, and a copy of them in memory. Every transaction first reads what
 * other tabs have changed, so the tasks in it decide on what storage really holds.
 */
export class Journal {
  readonly records = new Map<string, WriteRecord>();
  /** Entries that are nothing that this release knows. */
  readonly strangers = new Map<string, Stored>();
  /** The ids that creates were given, by the id that they were made under. */
  readonly realIds = new Map<string, EntityId>();
  /** The keys of this outbox's saved creates, by that same id. */
  readonly #creates = new Map<string, string>();
  /** The creates that have not been saved or dropped, by that same id. */
  readonly drafts = new Set<string>();
  /** The keys of this outbox's live writes: all of them, and for each row in order. */
  readonly live = new Set<string>();
  /** The revision at which another tab last erased this outbox, or 0. */
  erasedAt = 0;
  #lines = new Map<string, Set<string>>();
  readonly #leases = new Map<string, number>();
  readonly #connection: Connection;
  #tasks: (() => void)[] = [];
  #news = new Map<string, WriteRecord>();
  #put = new Map<string, Stored>();
  #remove: string[] = [];
  #rev = 0;
  #state: 'idle' | 'due' | 'running' | 'outdated' = 'idle';
  /** The revision up to which the listener has been told, and when that was. */
  #toldRev = 0;
  #toldAt = Date.now();
  /** The live writes from before everything was read again, of which some may have gone. */
  #missed: WriteRecord[] = [];
  readonly #unstored = new Set<string>();
  #prunedAt = 0;
  #onIdle: (() => void)[] = [];

  constructor(
    storage: OutboxStorage,
    box: string,
    readonly name: string,
    readonly tab: string,
    private readonly listener: JournalListener,
  ) {
    this.#connection = storage.connect(box, () => this.sync());
  }

  /** Whether tasks are waiting, so that the copy lacks something that this tab has done. */
  get isBehind(): boolean {
    return this.#tasks.length > 0;
  }

  /** Within a task: has the listener hear of a record as if another tab had changed or removed it. */
  tell(key: string): void {
    const gone = { key, name: this.name, seq: 0, state: 'dropped' } as WriteRecord;
    this.#news.set(key, this.records.get(key) ?? gone);
  }

  /** Notes a write that is on its way into storage. */
  expect(key: string): void {
    this.#unstored.add(key);
  }

  /** True as well while a transaction that holds it may still commit. */
  mayBeStored(key: string): boolean {
    return !this.#unstored.has(key) || this.#put.has(key);
  }

  /** Runs a task in the next transaction, and again in a later one if that fails. */
  change(task: () => void): void {
    this.#tasks.push(task);
    this.sync();
  }

  /** Makes sure that a transaction starts after now. All that one tick asks for shares it. */
  sync(): void {
    if (this.#state === 'running') this.#state = 'outdated';
    if (this.#state !== 'idle') return;
    this.#state = 'due';
    queueMicrotask(() => void this.#run());
  }

  /** Resolves when no transaction is left to run, and tells whether everything is stored. */
  async flushed(): Promise<boolean> {
    if (this.#state !== 'idle') await new Promise<void>((resolve) => this.#onIdle.push(resolve));
    return !this.#tasks.length;
  }

  close(): void {
    this.#connection.close();
  }

  /** Within a task: stores a record under the next revision. A new one takes that as its place. */
  put(record: WriteRecord): void {
    const rev = ++this.#rev;
    const stamped = { ...record, rev, seq: record.seq || rev, at: Date.now() };
    this.#put.set(record.key, stamped);
    this.#index(stamped);
  }

  /** Within a task: keeps this tab's claims alive. */
  renew(): void {
    const record: TabRecord = {
      type: 'tab',
      key: this.tab,
      rev: ++this.#rev,
      until: Date.now() + LEASE,
    };
    this.#put.set(this.tab, record);
    this.#leases.set(this.tab, record.until);
  }

  /** Within a task: removes all that this outbox has stored, and tells the other tabs. */
  erase(): void {
    const record: ErasedRecord = {
      type: 'erased',
      key: `erased/${this.name}`,
      name: this.name,
      rev: ++this.#rev,
    };
    for (const { key, name } of this.records.values()) {
      if (name !== this.name) continue;
      this.#put.delete(key);
      this.#remove.push(key);
    }
    this.#remove.push(...this.strangers.keys());
    this.strangers.clear();
    this.#put.set(record.key, record);
    this.#forget(({ name }) => name === this.name);
  }

  /** Milliseconds for which a tab's claims still count. A clock that was set back ends them too. */
  leaseOf(tab: string | undefined): number {
    const left = (this.#leases.get(tab as string) ?? 0) - Date.now();
    return left > 2 * LEASE ? 0 : Math.max(0, left);
  }

  rowOf(id: EntityId): string {
    return String(this.realIds.get(String(id)) ?? id);
  }

  /** What the server made of the draft with this temporary id. */
  createdAs(id: EntityId): WriteRecord['saved'] {
    return this.records.get(this.#creates.get(String(id)) as string)?.saved;
  }

  /** The keys of a row's live writes, oldest first. */
  lineOf(id: EntityId): Iterable<string> {
    return this.#lines.get(this.rowOf(id)) ?? [];
  }

  async #run(): Promise<void> {
    this.#state = 'running';
    // After a long sleep, other tabs may have removed news that this one never read.
    if (Math.abs(Date.now() - this.#toldAt) > NEWS_TIME / 2) this.#startOver();
    let tasks: (() => void)[] = [];
    let error: [unknown] | undefined;
    try {
      await this.#connection.exchange(this.#rev, (changed) => {
        tasks = this.#tasks.splice(0);
        return this.#decide(changed, tasks);
      });
    } catch (cause) {
      error = [cause];
      this.#tasks = [...tasks, ...this.#tasks];
      // The copy holds changes that storage does not, so the next transaction reads everything.
      if (this.#put.size) this.#startOver();
    }
    const isOutdated = (this.#state as string) === 'outdated';
    this.#state = 'idle';
    if (!error) for (const key of this.#put.keys()) this.#unstored.delete(key);
    const hasStored = this.#put.size > 0;
    this.#put = new Map();
    this.#remove = [];
    if (error) this.listener.onError(error[0]);
    else {
      const news = [...this.#news.values()];
      this.#news = new Map();
      this.#missed = [];
      this.#toldRev = this.#rev;
      this.#toldAt = Date.now();
      this.listener.onCommit(news, hasStored);
      if (isOutdated) this.sync();
    }
    if (this.#state === 'idle') for (const resolve of this.#onIdle.splice(0)) resolve();
  }

  #decide(changed: readonly Stored[], tasks: readonly (() => void)[]): Changes {
    const writes: WriteRecord[] = [];
    for (const entry of changed) {
      const known = entry as WriteRecord | TabRecord | ErasedRecord;
      this.#rev = Math.max(this.#rev, entry.rev);
      if (known.type === 'tab') this.#leases.set(known.key, known.until);
      else if (known.type === 'erased') {
        this.#forget(({ name, rev }) => name === known.name && rev < known.rev);
        if (known.name === this.name) this.erasedAt = known.rev;
      } else if (isWrite(known)) writes.push(known);
      else this.strangers.set(entry.key, entry);
    }
    for (const record of writes.sort((a, b) => a.seq - b.seq)) {
      this.#index(record);
      if (record.rev > this.#toldRev) this.#news.set(record.key, record);
    }
    for (const task of tasks) task();
    for (const record of this.#missed) {
      if (!this.records.has(record.key))
        this.#news.set(record.key, { ...record, state: 'dropped' });
    }
    // The newest revision must stay in storage, so only a transaction that makes one removes any.
    if (this.#put.size && Math.abs(Date.now() - this.#prunedAt) > NEWS_TIME / 60) this.#prune();
    return { put: [...this.#put.values()], remove: this.#remove };
  }

  #index(record: WriteRecord): void {
    const { key, name, kind, state, realId } = record;
    const id = String(record.id);
    this.records.set(key, record);
    if (kind === 'create' && isLive(record)) this.drafts.add(id);
    else if (kind === 'create' && !this.#hasCreate(record)) this.drafts.delete(id);
    if (name !== this.name) {
      if (kind === 'create' && realId !== undefined && isTemporaryId(id))
        this.realIds.set(id, realId);
      return;
    }
    const row = this.rowOf(id);
    const line = this.#lines.get(row) ?? new Set();
    for (const keys of [line, this.live]) {
      if (isLive(record)) keys.add(key);
      else keys.delete(key);
    }
    // A retried create has the place of the one that failed, and a piece of an update one just ahead of it.
    const isAhead = kind === 'create' || record.seq % 1;
    if (line.size) this.#lines.set(row, isAhead ? this.#inOrder([...line]) : line);
    else this.#lines.delete(row);
    if (state !== 'saved' || realId === undefined || !isTemporaryId(id) || this.realIds.has(id))
      return;
    // Later writes may have been made under either id.
    const keys = [...line, ...(this.#lines.get(String(realId)) ?? [])];
    this.realIds.set(id, realId);
    this.#creates.set(id, key);
    this.#lines.delete(row);
    if (keys.length) this.#lines.set(String(realId), this.#inOrder(keys));
  }

  #inOrder(keys: string[]): Set<string> {
    const seqOf = (key: string): number => this.records.get(key)?.seq ?? 0;
    return new Set(keys.sort((a, b) => seqOf(a) - seqOf(b)));
  }

  /** Whether a retry has put another create in this one's place. */
  #hasCreate({ key, id }: WriteRecord): boolean {
    return [...this.lineOf(id)].some(
      (other) => other !== key && this.records.get(other)?.kind === 'create',
    );
  }

  /** Treats records that have left storage as dropped. */
  #forget(isGone: (record: WriteRecord) => boolean): void {
    for (const record of [...this.records.values()].filter(isGone)) {
      const dropped = { ...record, state: 'dropped' } as const;
      this.#index(dropped);
      this.#news.set(record.key, dropped);
      this.records.delete(record.key);
    }
  }

  #startOver(): void {
    this.#missed = this.#missed.concat([...this.records.values()].filter(isLive));
    for (const held of [this.records, this.realIds, this.drafts, this.live, this.#leases])
      held.clear();
    this.#lines = new Map();
    this.#rev = 0;
  }

  /** Removes old news. A saved write stays while later writes may build on it or name its draft. */
  #prune(): void {
    const oldest = (this.#prunedAt = Date.now()) - NEWS_TIME;
    const hasLive = [...this.records.values()].some(isLive);
    for (const record of this.records.values()) {
      const { key, name, state, kind, at, id, format } = record;
      const isNeeded =
        state === 'saved' && (this.#lines.has(this.rowOf(id)) || (kind === 'create' && hasLive));
      if (name !== this.name || format > FORMAT || isLive(record) || at > oldest || isNeeded)
        continue;
      this.records.delete(key);
      this.#remove.push(key);
    }
    for (const [tab, until] of this.#leases)
      if (until < oldest && this.#leases.delete(tab)) this.#remove.push(tab);
  }
}

function isWrite(record: Partial<WriteRecord>): boolean {
  const { type, name, seq, id, state } = record;
  const hasState = ['waiting', 'failed', 'saved', 'dropped'].includes(state as string);
  return (
    type === 'write' &&
    typeof name === 'string' &&
    typeof seq === 'number' &&
    id !== undefined &&
    hasState
  );
}
