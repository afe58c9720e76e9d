import { createScheduler, type Scheduler } from 'request-store/rx';
import type { Observable, Subscription } from 'rxjs';
import type { Ticket } from '../operations/activity';
import type { BulkLink, Call } from '../operations/call';
import { type Backlog, type Dispatcher, snapshot } from '../operations/dispatcher';
import type { Hold } from '../operations/holds';
import type { Operation } from '../operations/operation';
import { CANCELLED, type Outcome } from '../operations/outcome';
import type { Pipeline } from '../operations/pipeline';
import { retryCall } from '../operations/retries';
import { type Fields, isWrite } from '../rows/row-state';
import type { BulkOptions } from './bulk';
import { Chunks } from './chunks';
import { Tally } from './tally';

/** How many inputs are shown, and how many are sent, before the browser gets a turn. */
const SLICE = 200;
const DEFAULT_CONCURRENCY = 6;

/**
 * Works off the inputs of one `many`. Each is first accepted, which shows it on its row, and then
 * fed to its lane when a slot is free. Both happen in order, a slice at a time.
 */
export class BulkRun implements BulkLink, Backlog {
  readonly tally: Tally;
  readonly rereads = createScheduler({ concurrency: DEFAULT_CONCURRENCY });
  outdatesList = false;
  private readonly pipeline: Pipeline;
  private readonly limit: number;
  private readonly slots: Scheduler;
  private readonly chunks: Chunks | undefined;
  private readonly hold: Hold | undefined;
  /** By index: unset until accepted; then the call, kept only while unsettled or failed. */
  private readonly calls: (Call | null | undefined)[];
  private readonly snapshots: readonly unknown[];
  /** The indexes that each id has. Made when a single dispatch first needs it. */
  private byId: Map<string, number[]> | undefined;
  private readonly watching: Subscription;
  private accepted = 0;
  private fed = 0;
  private toAccept = SLICE;
  private toFeed = SLICE;
  private isPumpQueued = false;
  private stopTimer: (() => void) | undefined;

  /** `failedCalls` makes this a retry: it holds the failed call of each input. */
  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly operation: Operation,
    private readonly inputs: readonly unknown[],
    private readonly options: BulkOptions<Fields, unknown>,
    private readonly failedCalls: readonly (Call | null | undefined)[] = [],
  ) {
    const { activity, holds } = (this.pipeline = dispatcher.pipeline);
    this.tally = new Tally(inputs);
    this.snapshots = inputs.map((input) => snapshot(operation, input));
    this.calls = new Array<Call>(inputs.length);
    this.limit = options.chunk?.size ?? options.concurrency ?? DEFAULT_CONCURRENCY;
    this.slots = createScheduler({ concurrency: this.limit });
    this.chunks = options.chunk && new Chunks(this.pipeline, operation, options.chunk.request);
    this.hold =
      operation.delay && !failedCalls.length
        ? holds.start(this, operation.delay, 'bulk')
        : undefined;
    this.watching = activity.destroyed$.subscribe(() => isWrite(operation) || this.cancel());
    this.watching.add(this.hold?.over$.subscribe(() => this.queuePump()));
    activity.step(() => {
      activity.reserve(inputs.length);
      dispatcher.backlogs.add(this);
      if (activity.isDestroyed) this.cancel();
      this.pump();
    });
  }

  join(call: Call): Observable<unknown> | undefined {
    if (this.chunks) this.queuePump();
    return this.chunks?.join(call);
  }

  catchUp(ids: readonly string[]): void {
    const byId = (this.byId ??= this.indexRest());
    const indexes = ids.flatMap((id) => byId.get(id) ?? []);
    for (const index of indexes.sort((a, b) => a - b)) this.accept(index);
  }

  cancel(): void {
    const { pipeline, calls } = this;
    pipeline.activity.step(() => {
      for (; this.accepted < calls.length; this.accepted++) {
        if (this.claim(this.accepted)) this.settle(this.accepted, CANCELLED);
      }
      pipeline.cancel(calls.filter((call): call is Call => !!call && !call.isDone));
    });
  }

  retry(): BulkRun {
    const indexes = this.tally.failures().map(({ index }) => index);
    const pick = <T>(list: readonly T[]): T[] => indexes.map((index) => list[index]);
    return new BulkRun(
      this.dispatcher,
      this.operation,
      pick(this.inputs),
      this.options,
      pick(this.calls),
    );
  }

  private indexRest(): Map<string, number[]> {
    const byId = new Map<string, number[]>();
    for (let index = this.accepted; index < this.snapshots.length; index++) {
      const id = String(
        this.failedCalls[index]?.row.currentId ??
          this.dispatcher.idIn(this.operation, this.snapshots[index]),
      );
      const known = byId.get(id);
      if (known) known.push(index);
      else byId.set(id, [index]);
    }
    return byId;
  }

  private claim(index: number): boolean {
    if (this.calls[index] !== undefined) return false;
    this.calls[index] = null;
    this.pipeline.activity.reserve(-1);
    return true;
  }

  private accept(index: number): void {
    if (!this.claim(index)) return;
    const { pipeline, operation } = this;
    const resolve: Ticket['resolve'] = this.settle.bind(this, index);
    const failed = this.failedCalls[index];
    const call = failed
      ? retryCall(pipeline, failed, resolve)
      : this.dispatcher.prepare(operation, this.snapshots[index], resolve);
    if (!call) return;
    this.calls[index] = call;
    call.bulk = this;
    call.slots = this.slots;
    // Merged with a single write, a bulk's cancel would take that write along.
    if (call.strategy !== 'exhaust') {
      call.group = this;
      call.strategy = 'concat';
    }
    pipeline.holds.attach(call, this.hold);
    pipeline.accept(call);
  }

  private settle(index: number, outcome: Outcome): void {
    if (outcome.kind !== 'failed') this.calls[index] = null;
    this.tally.record(index, outcome);
    this.queuePump();
  }

  /** Not at once: the call that has just settled still holds its slot. */
  private queuePump(): void {
    if (this.isPumpQueued) return;
    this.isPumpQueued = true;
    queueMicrotask(() => {
      this.isPumpQueued = false;
      this.pipeline.activity.step(() => this.pump());
    });
  }

  private pump(): void {
    const { pipeline, calls, chunks, limit } = this;
    const { backlogs } = this.dispatcher;
    // Bulks are accepted one after another, which keeps their writes to a row in order.
    const [first] = backlogs;
    for (; first === this && this.accepted < calls.length && this.toAccept; this.toAccept--)
      this.accept(this.accepted++);
    if (this.accepted === calls.length && backlogs.delete(this)) this.byId = undefined;

    const busy = (): number => {
      const { running, waiting } = this.slots.state();
      return running + waiting;
    };
    const isHeld = pipeline.holds.isOpen(this.hold);
    while (!isHeld && this.fed < this.accepted && this.toFeed && busy() < limit) {
      const call = calls[this.fed++];
      if (!call || call.isDone) continue;
      this.toFeed--;
      pipeline.feed(call);
    }
    // A chunk goes when it is as full as it can get, and none of its calls is still backing off.
    const size = chunks?.waiting.size;
    if (
      size &&
      size === this.slots.state().running &&
      (size === limit || this.fed === calls.length)
    ) {
      chunks.flush(() => this.queuePump());
    }

    if (this.tally.isDone) return this.finish();
    if (this.accepted === calls.length && this.toFeed) return;
    this.stopTimer ??= pipeline.activity.timer(0, () => {
      this.stopTimer = undefined;
      this.toAccept = this.toFeed = SLICE;
      this.pump();
    });
  }

  private finish(): void {
    const { pipeline } = this;
    this.stopTimer?.();
    this.watching.unsubscribe();
    if (this.hold) pipeline.holds.end(this.hold);
    if (this.outdatesList && !pipeline.activity.isDestroyed) pipeline.invalidateList?.();
    this.outdatesList = false;
  }
}
