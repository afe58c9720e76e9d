import { type Observable, Subject } from 'rxjs';
import { type Call, type Driver, isTrying } from '../calls/call';
import { type Journal, LEASE } from './journal';
import { mayUndo, type WriteRecord } from './records';
import { encodeError } from './values';

/** How many single writes a tab claims at once. A crash leaves no more than these of unknown fate. */
const MOST_CLAIMS = 6;

interface Needs {
  readonly journal: Journal;
  /** The keys of the stored writes that a call carries. */
  readonly keysOf: (call: Call) => readonly string[];
  /** Whether a stored write is one that this tab leaves aside. */
  readonly isHidden: (key: string) => boolean;
}

type Stage = 'paused' | 'blocked' | 'in line' | 'asking' | 'granted' | 'held';

/** The calls of one bulk, or all single ones: those that wait for a claim, and how many have one. */
interface Line {
  readonly waiting: Set<Call>;
  claims: number;
}

const isClaiming = (stage?: Stage): boolean =>
  stage === 'asking' || stage === 'granted' || stage === 'held';

/** Whether only the outbox keeps a call from going, and no other tab does. */
const isDue = (stage?: Stage): boolean => !!stage && stage !== 'blocked' && stage !== 'held';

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
  readonly #lines = new Map<Driver | undefined, Line>();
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

  /** For a pause: after a reload, a write that only waited for the scheduler must not look sent. */
  releaseIdle(): void {
    // A call under a limit of its own would not come back to the gate.
    for (const call of [...this.#at.held])
      if (!isTrying(call.state) && !call.limit) this.release(call);
  }

  releaseAll(): void {
    for (const call of [...this.#at['in line']]) this.#move(call, undefined);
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
    const { driver } = call;
    const before = this.#stages.get(call);
    if (before) this.#at[before].delete(call);
    if (stage) this.#at[stage].add(call);
    if (stage) this.#stages.set(call, stage);
    else this.#stages.delete(call);

    const line = this.#lines.get(driver) ?? { waiting: new Set(), claims: 0 };
    line.claims += Number(isClaiming(stage)) - Number(isClaiming(before));
    if (stage === 'in line') line.waiting.add(call);
    else line.waiting.delete(call);
    if (line.claims || line.waiting.size) this.#lines.set(driver, line);
    else this.#lines.delete(driver);
    if (isDue(stage) !== isDue(before)) driver?.reserve(isDue(stage) ? 1 : -1);
  }

  #fill(): void {
    for (const [driver, line] of this.#lines) {
      for (const call of line.waiting) {
        if (line.claims >= (driver?.size ?? MOST_CLAIMS)) break;
        this.#move(call, 'asking');
        this.#needs.journal.change(
          () => this.#stages.get(call) === 'asking' && this.#move(call, this.#claim(call)),
        );
      }
    }
  }

  /** Within a transaction. */
  #claim(call: Call): Stage {
    const { journal, keysOf, isHidden } = this.#needs;
    const records = keysOf(call).map((key) => journal.records.get(key));
    // News that came while it was being sent was passed over.
    const outdated = keysOf(call).filter((_, index) => records[index]?.state !== 'waiting');
    for (const key of outdated) journal.tell(key);
    if (outdated.length) return 'blocked';
    const own = records as WriteRecord[];
    const passed: WriteRecord[] = [];
    let index = 0;
    for (const key of journal.lineOf(own[0].id)) {
      const record = journal.records.get(key) as WriteRecord;
      if (index === records.length) break;
      if (record.state === 'failed') continue;
      if (isHidden(key)) passed.push(record);
      else if (key !== records[index++]?.key) return 'blocked';
    }
    if (index < records.length) return 'blocked';
    const isTaken = ({ claim, notBefore = 0, key }: WriteRecord): boolean =>
      (claim !== journal.tab && journal.leaseOf(claim) > 0) ||
      (notBefore > Date.now() && !key.startsWith(journal.tab));
    if (own.some(isTaken)) return 'blocked';
    const unsafe = !call.operation.idempotent && own.find(({ isSent }) => isSent);
    if (unsafe) {
      this.#fail(unsafe, 'was being sent when its page closed or froze, so the server may have it');
      return 'blocked';
    }
    for (const record of passed) {
      if (!journal.leaseOf(record.claim) && own.some((later) => mayUndo(record, later)))
        this.#fail(record, 'was left unsent by a reset, and would undo a later write');
    }
    for (const record of own) journal.put({ ...record, claim: journal.tab, isSent: true });
    journal.renew();
    return 'granted';
  }

  /** Leaves a write to the user. */
  #fail(record: WriteRecord, reason: string): void {
    const { journal } = this.#needs;
    const error = new Error(
      `${record.operation}() ${reason}. Check, and then retry or dismiss it. (request-store)`,
    );
    journal.put({ ...record, state: 'failed', claim: undefined, error: encodeError(error) });
    journal.tell(record.key);
  }
}
