import { ɵcreateSlots as createSlots } from 'request-store/rx';
import { type Observable, Subject, Subscription } from 'rxjs';
import type { Reply } from '../answers/reply';
import type { Call, Driver } from '../calls/call';
import { idIn, snapshot } from '../calls/inputs';
import type { Operation } from '../calls/operation';
import { CANCELLED, type Outcome } from '../calls/outcome';
import type { Gate } from '../calls/seams';
import type { EntityId } from '../rows/row-state';
import type { Fields } from '../rows/values';
import { isWrite } from '../rows/work';
import type { CoreParts } from '../calls/create-core';
import type { BulkOptions } from './bulk';
import { Chunks } from './chunks';
import { Tally } from './tally';

export type BulkNeeds = Pick<
  CoreParts,
  'table' | 'activity' | 'seams' | 'traffic' | 'sender' | 'queue' | 'dispatcher' | 'retries'
>;

/** How many inputs are shown, and how many are sent, before the browser gets a turn. */
const SLICE = 200;
const DEFAULT_CONCURRENCY = 6;

/** For each store, the bulks with inputs that their rows do not show yet; oldest first. */
const backlogs = new WeakMap<BulkNeeds, Set<BulkRun>>();

/**
 * Works off the inputs of one `many`. Each is first accepted, which shows it on its row, and then
 * fed to its lane when a slot is free. Both happen in order, a slice at a time.
 */
export class BulkRun implements Driver {
  readonly tally: Tally;
  readonly size: number;
  readonly followUps = createSlots({ concurrency: DEFAULT_CONCURRENCY });
  readonly #parts: BulkNeeds;
  readonly #operation: Operation;
  readonly #inputs: readonly unknown[];
  readonly #options: BulkOptions<Fields, unknown>;
  readonly #failedCalls: readonly (Call | null | undefined)[];
  readonly #startedAt: number;
  readonly #slots: ReturnType<typeof createSlots>;
  readonly #chunks: Chunks | undefined;
  /** By index: unset until accepted; then the call, kept unless it succeeds. */
  readonly #calls: (Call | null | undefined)[];
  readonly #inDoubt = new Set<unknown>();
  readonly #snapshots: readonly unknown[];
  readonly #backlog: Set<BulkRun>;
  readonly #catchingUp: Subscription;
  /** Unsubscribed when the last input has settled. */
  readonly #life = new Subscription();
  readonly #atEnd = new Set<() => void>();
  /** Open while the operation's `delay` runs. */
  #delay = Subscription.EMPTY;
  /** The indexes that each id has. Made when a single dispatch first needs it. */
  #byId: Map<string, number[]> | undefined;
  #accepted = 0;
  #fed = 0;
  #reserved = 0;
  #toAccept = SLICE;
  #toFeed = SLICE;
  #isPumpQueued = false;
  #stopTimer: (() => void) | undefined;

  /** `failedCalls` makes this a retry: it holds the failed call of each input. */
  constructor(
    parts: BulkNeeds,
    operation: Operation,
    inputs: readonly unknown[],
    options: BulkOptions<Fields, unknown>,
    failedCalls: readonly (Call | null | undefined)[] = [],
  ) {
    const { activity, seams } = parts;
    activity.sync();
    this.#startedAt = parts.table.tick();
    this.#parts = parts;
    this.#operation = operation;
    this.#inputs = inputs;
    this.#options = options;
    this.#failedCalls = failedCalls;
    this.tally = new Tally(inputs);
    this.#snapshots = inputs.map((input) => snapshot(operation, input));
    this.#calls = new Array<Call>(inputs.length);
    this.size = options.chunk?.size ?? options.concurrency ?? DEFAULT_CONCURRENCY;
    this.#slots = createSlots({ concurrency: this.size });
    this.#chunks = options.chunk && new Chunks(parts, operation, options.chunk.request);
    backlogs.set(parts, (this.#backlog = (backlogs.get(parts) ?? new Set()).add(this)));
    this.#catchingUp = seams.dispatching$.subscribe((id) => this.#catchUp(id));
    if (operation.delay && !failedCalls.length) this.#wait(operation.delay);
    this.#life.add(
      activity.destroyed$.subscribe(() =>
        isWrite(operation) ? this.#delay.unsubscribe() : this.cancel(),
      ),
    );
    this.#life.add(parts.table.cleared$.subscribe(() => this.cancel()));
    this.#life.add(
      seams.settled$.subscribe(({ call, answer, isInDoubt }) => {
        if (call.driver === this && isInDoubt && !answer) this.#inDoubt.add(call);
      }),
    );
    activity.step(() => {
      activity.reserve(inputs.length);
      if (activity.isDestroyed) this.cancel();
      this.#pump();
    });
  }

  send(call: Call): Observable<Reply> | undefined {
    if (this.#chunks) this.#queuePump();
    return this.#chunks?.join(call);
  }

  reserve(change: 1 | -1): void {
    this.#reserved += change;
    if (change < 0) this.#queuePump();
  }

  atEnd(task: () => void): void {
    this.#atEnd.add(task);
  }

  cancel(): void {
    const { activity, queue } = this.#parts;
    activity.step(() => {
      for (; this.#accepted < this.#calls.length; this.#accepted++) {
        if (this.#claim(this.#accepted)) this.#settle(this.#accepted, CANCELLED);
      }
      queue.cancel(this.#calls.filter((call): call is Call => !!call && !call.isDone));
    });
  }

  retry(): BulkRun {
    const { activity, table } = this.#parts;
    activity.sync();
    // A reset has dropped its failures.
    const failures = this.#startedAt < table.clearedAt ? [] : this.tally.failures();
    const indexes = failures.map(({ index }) => index);
    const pick = <T>(list: readonly T[]): T[] => indexes.map((index) => list[index]);
    return new BulkRun(
      this.#parts,
      this.#operation,
      pick(this.#inputs),
      this.#options,
      pick(this.#calls),
    );
  }

  /** Holds all its calls back, also those that a later write to their row has fed. */
  #wait(milliseconds: number): void {
    const { activity, seams } = this.#parts;
    const over$ = new Subject<void>();
    const gate: Gate = (call) => (call.driver === this ? over$ : undefined);
    seams.gates.add(gate);
    this.#delay = new Subscription(activity.timer(milliseconds, () => this.#delay.unsubscribe()));
    this.#delay.add(() => {
      seams.gates.delete(gate);
      over$.next();
      this.#queuePump();
    });
    this.#life.add(this.#delay);
  }

  /** Accepts the inputs for a row now, so that they are in line ahead of what the user does next. */
  #catchUp(id: EntityId): void {
    const row = this.#parts.table.find(id);
    const byId = (this.#byId ??= this.#indexRest());
    const indexes = [id, row?.currentId ?? id, row?.draft?.temporaryId ?? id].flatMap((name) => {
      const found = byId.get(String(name)) ?? [];
      byId.delete(String(name));
      return found;
    });
    for (const index of indexes.sort((a, b) => a - b)) this.#accept(index);
  }

  #indexRest(): Map<string, number[]> {
    const byId = new Map<string, number[]>();
    for (let index = this.#accepted; index < this.#calls.length; index++) {
      const id = String(
        this.#failedCalls[index]?.row.currentId ??
          idIn(this.#operation, this.#snapshots[index], this.#parts.table.idOf),
      );
      const known = byId.get(id);
      if (known) known.push(index);
      else byId.set(id, [index]);
    }
    return byId;
  }

  #claim(index: number): boolean {
    if (this.#calls[index] !== undefined) return false;
    this.#calls[index] = null;
    this.#parts.activity.reserve(-1);
    return true;
  }

  #accept(index: number): void {
    if (!this.#claim(index)) return;
    const { dispatcher, retries, queue } = this.#parts;
    const resolve = this.#settle.bind(this, index);
    const failed = this.#failedCalls[index];
    const options = { driver: this, limit: this.#slots };
    const call = failed
      ? retries.prepare(failed, resolve, options)
      : dispatcher.prepare(this.#operation, this.#snapshots[index], resolve, options);
    if (call) queue.accept((this.#calls[index] = call));
  }

  #settle(index: number, outcome: Outcome): void {
    if (outcome.kind === 'succeeded') this.#calls[index] = null;
    this.tally.record(index, outcome);
    this.#queuePump();
  }

  /** Not at once: the call that has just settled still holds its slot. */
  #queuePump(): void {
    if (this.#isPumpQueued) return;
    this.#isPumpQueued = true;
    queueMicrotask(() => {
      this.#isPumpQueued = false;
      this.#parts.activity.step(() => this.#pump());
    });
  }

  #pump(): void {
    const { activity, queue } = this.#parts;
    const [calls, chunks, size] = [this.#calls, this.#chunks, this.size];
    // Bulks are accepted one after another, which keeps their writes to a row in order.
    const [first] = this.#backlog;
    for (; first === this && this.#accepted < calls.length && this.#toAccept; this.#toAccept--)
      this.#accept(this.#accepted++);
    if (this.#accepted === calls.length && this.#backlog.delete(this)) {
      this.#catchingUp.unsubscribe();
      this.#byId = undefined;
    }

    const busy = (): number => {
      const { running, waiting } = this.#slots.state();
      return running + waiting + this.#reserved;
    };
    while (this.#delay.closed && this.#fed < this.#accepted && this.#toFeed && busy() < size) {
      const call = calls[this.#fed++];
      if (!call || call.isDone) continue;
      this.#toFeed--;
      queue.feed(call);
    }
    // A chunk goes when it is as full as it can get, and none of its calls is still backing off.
    const joined = chunks?.waiting.size;
    const isFull = joined === size || (this.#fed === calls.length && !this.#reserved);
    if (joined && isFull && joined === this.#slots.state().running)
      chunks.flush(() => this.#queuePump());

    if (this.tally.isDone) return this.#finish();
    if (this.#accepted === calls.length && this.#toFeed) return;
    this.#stopTimer ??= activity.timer(0, () => {
      this.#stopTimer = undefined;
      this.#toAccept = this.#toFeed = SLICE;
      this.#pump();
    });
  }

  #finish(): void {
    this.#stopTimer?.();
    if (!this.#life.closed) this.tally.finish((index) => this.#inDoubt.has(this.#calls[index]));
    this.#life.unsubscribe();
    for (const task of this.#atEnd) this.#parts.activity.afterStep(task);
    this.#atEnd.clear();
  }
}
