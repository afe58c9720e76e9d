import { type Observable, Subject } from 'rxjs';
import type { Call } from '../calls/call';
import { type Journal, LEASE } from './journal';
import type { WriteRecord } from './records';
import { encodeError } from './values';

/** How many writes a tab claims at once. A crash leaves no more than these of unknown fate. */
const MOST_CLAIMS = 6;

interface Needs {
  readonly journal: Journal;
  /** The keys of the stored writes that a call carries. */
  readonly keysOf: (call: Call) => readonly string[];
  /** Whether a stored write is one that this tab leaves aside. */
  readonly isHidden: (key: string) => boolean;
}

type Stage = 'paused' | 'blocked' | 'in line' | 'asking' | 'granted' | 'held';

/** Lets a call be sent only by the one tab that has claimed its writes, in their row's stored order. */
export class Claims {
  readonly #needs: Needs;
  readonly #stages = new Map<Call, Stage>();
  readonly #at: Record<Stage, Set<Call>> = {
    paused: new Set(),
    blocked: new Set(),
    'in line': new Set(),
    asking: new Set(),
    granted: new Set(),
    held: new Set(),
  };
  readonly #wakers = new Map<Call, Subject<void>>();

  constructor(needs: Needs) {
    this.#needs = needs;
  }

  /** Whether time alone can change something: a lease to renew, or another tab's to run out. */
  get needsClock(): boolean {
    return this.#at.held.size + this.#at.blocked.size > 0;
  }

  holds(call: Call): boolean {
    return this.#stages.get(call) === 'held';
  }

  /** Returns nothing if the call may go now. */
  gate(call: Call, isPaused: boolean): Observable<void> | undefined {
    const { journal, keysOf } = this.#needs;
    const isMine = (key: string): boolean => journal.records.get(key)?.claim === journal.tab;
    // A tab that was frozen since its claim may have lost it.
    if (
      !isPaused &&
      this.holds(call) &&
      journal.leaseOf(journal.tab) > LEASE / 2 &&
      keysOf(call).every(isMine)
    )
      return undefined;
    if (this.holds(call) || this.#stages.get(call) === 'granted') this.release(call);
    // A claim that a failed transaction will make again needs no second task.
    if (isPaused || this.#stages.get(call) !== 'asking')
      this.#move(call, isPaused ? 'paused' : 'in line');
    const waker = new Subject<void>();
    this.#wakers.set(call, waker);
    this.#fill();
    return waker;
  }

  /** A call goes while storage fails. Its writes must not look unsent once they are stored. */
  seize(call: Call): void {
    const { journal, keysOf } = this.#needs;
    const keys = keysOf(call);
    if (this.holds(call)) return;
    this.#move(call, 'held');
    journal.change(() => {
      for (const record of keys.map((key) => journal.records.get(key))) {
        if (record?.state === 'waiting' && !journal.leaseOf(record.claim))
          journal.put({ ...record, claim: journal.tab, isSent: true });
      }
      journal.renew();
    });
  }

  /** Gives back a call's claim. Its writes count as sent only if a try may have reached the server. */
  release(call: Call, mayBeApplied = call.lostTries > 0): void {
    const { journal, keysOf } = this.#needs;
    const keys = keysOf(call);
    const stage = this.#stages.get(call);
    this.forget(call);
    if (stage !== 'held' && stage !== 'granted') return;
    journal.change(() => {
      for (const record of keys.map((key) => journal.records.get(key))) {
        if (record?.claim === journal.tab)
          journal.put({ ...record, claim: undefined, isSent: mayBeApplied });
      }
    });
  }

  forget(call: Call): void {
    this.#move(call, undefined);
    this.#wakers.delete(call);
    this.#fill();
  }

  releaseAll(): void {
    this.#at['in line'].clear();
    for (const call of [...this.#stages.keys()]) this.release(call, call.isSent);
  }

  /** Has the calls at these stages ask again. */
  wake(...stages: Stage[]): void {
    for (const call of stages.flatMap((stage) => [...this.#at[stage]]))
      this.#wakers.get(call)?.next();
  }

  /** A transaction has ended. If it failed, its tasks will run again. */
  onTransaction(isCommitted: boolean, hasNews: boolean): void {
    const granted = [...this.#at.granted];
    for (const call of granted) this.#move(call, isCommitted ? 'held' : 'asking');
    if (!isCommitted) return;
    for (const call of granted) this.#wakers.get(call)?.next();
    if (hasNews) this.wake('blocked');
    this.#fill();
  }

  renew(): void {
    const { journal } = this.#needs;
    if (this.#at.held.size) journal.change(() => journal.renew());
  }

  #move(call: Call, stage: Stage | undefined): void {
    this.#at[this.#stages.get(call) as Stage]?.delete(call);
    if (stage) this.#at[stage].add(call);
    if (stage) this.#stages.set(call, stage);
    else this.#stages.delete(call);
  }

  #fill(): void {
    const { asking, granted, held } = this.#at;
    for (const call of this.#at['in line']) {
      // A driver has a limit of its own, and may need all its calls for one request.
      if (asking.size + granted.size + held.size >= MOST_CLAIMS && !call.driver) return;
      this.#move(call, 'asking');
      this.#needs.journal.change(
        () => this.#stages.get(call) === 'asking' && this.#move(call, this.#claim(call)),
      );
    }
  }

  /** Within a transaction. */
  #claim(call: Call): Stage {
    const { journal, keysOf, isHidden } = this.#needs;
    const records = keysOf(call).map((key) => journal.records.get(key));
    let index = 0;
    for (const key of records[0] ? journal.lineOf(records[0].id) : []) {
      if (index === records.length) break;
      if (journal.records.get(key)?.state === 'failed' || isHidden(key)) continue;
      if (key !== records[index++]?.key) return 'blocked';
    }
    if (index < records.length) return 'blocked';
    const own = records as WriteRecord[];
    const isTaken = ({ claim, notBefore = 0, key }: WriteRecord): boolean =>
      (claim !== journal.tab && journal.leaseOf(claim) > 0) ||
      (notBefore > Date.now() && !key.startsWith(journal.tab));
    if (own.some(isTaken)) return 'blocked';
    const unsafe = !call.operation.idempotent && own.find(({ isSent }) => isSent);
    if (unsafe) {
      const error = new Error(
        `${unsafe.operation}() was being sent when its page closed or froze, so the server may have it. Check, and then retry or dismiss it. (request-store)`,
      );
      const failed = {
        ...unsafe,
        state: 'failed',
        claim: undefined,
        error: encodeError(error),
      } as const;
      journal.put(failed);
      journal.tell(failed.key);
      return 'blocked';
    }
    for (const record of own) journal.put({ ...record, claim: journal.tab, isSent: true });
    journal.renew();
    return 'granted';
  }
}
