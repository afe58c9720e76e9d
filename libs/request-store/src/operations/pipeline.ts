import { type ɵLaneReport as LaneReport, ɵlanes as lanes } from 'request-store/rx';
import { Subject } from 'rxjs';
import type { TableRow } from '../rows/row';
import { type Fields, isWrite, type RowState } from '../rows/row-state';
import { seeDetails } from '../rows/server-values';
import type { Table } from '../rows/table';
import {
  amend,
  type Answer,
  confirm,
  drop,
  enqueue,
  fail,
  finishRead,
  workOf,
} from '../rows/transitions';
import type { Activity } from './activity';
import { Call } from './call';
import { adoptId, randomPrefix, reviseDraft } from './drafts';
import type { Operation } from './operation';
import { CANCELLED, type Outcome, SUPERSEDED } from './outcome';
import { Runner } from './runner';
import { httpStatus } from './send';

/** Sends calls through the lanes, and turns what comes out into transitions of their rows. */
export class Pipeline {
  readonly prefix = randomPrefix();
  readonly operations = new Map<string, Operation>();
  /** Set by `withListRequest`: asks for the list to be read again. */
  invalidateList: (() => void) | undefined;
  /** Fires when a list goes on screen or grows, with the rows that were just fetched. */
  readonly listShown$ = new Subject<Iterable<TableRow>>();
  private readonly calls = new Map<number, Call>();
  private readonly calls$ = new Subject<Call>();
  private readonly slowTimers = new Map<TableRow, () => void>();

  constructor(
    readonly table: Table,
    readonly activity: Activity,
    readonly slowAfter: number,
  ) {
    const runner = new Runner(table, activity, this.calls, this.prefix);
    // Never unsubscribed: accepted writes outlive the store, and an idle pipeline holds nothing.
    this.calls$
      .pipe(
        lanes({
          request: (call: Call) => runner.run(call),
          joins: (last, call) => call.shares(last),
        }),
      )
      .subscribe((report) => activity.step(() => this.apply(report)));
    activity.destroyed$.subscribe(() => {
      for (const row of this.slowTimers.keys()) this.stopSlowTimer(row);
      this.cancel([...this.calls.values()].filter((call) => !isWrite(call.operation)));
    });
  }

  /** Shows a call on its row, and sends it to its lane. */
  submit(call: Call): void {
    const { row } = call;
    this.calls.set(call.order, call);
    this.table.commit(row, enqueue(row.state, call.toWork()));
    if (call.operation.kind === 'create') this.table.membership.add(row, call.order, 'created');
    this.activity.open(call.tickets[0], row);
    this.calls$.next(call);
    this.startSlowTimer(call.row);
  }

  callsOf({ state }: TableRow): Call[] {
    return state.pending.map(({ order }) => this.calls.get(order) as Call);
  }

  cancel(calls: readonly Call[]): void {
    // All are marked first, or ending one would start the next.
    for (const call of calls) call.isDone = true;
    for (const call of calls) this.end(call, CANCELLED);
    for (const call of calls) this.calls$.next(call);
  }

  private apply(report: LaneReport<Call, Answer>): void {
    const { call } = report;
    switch (report.type) {
      case 'joined':
        return this.join(call, report.other);
      case 'superseded':
        if (call.operation.kind === 'update') this.revise(report.other, call, report.other);
        return this.end(call, SUPERSEDED);
      case 'state':
        if (report.state.hasError) this.fail(call, report.state.error);
        else if (report.state.isLoaded) this.succeed(call, report.state.result as Answer);
        return;
      default:
        return this.end(call, { kind: report.type });
    }
  }

  /** The waiting call keeps its place, and carries the new one. */
  private join(call: Call, waiting: Call): void {
    const isShared = call.shares(waiting);
    if (call.operation.kind !== 'update' && !isShared) {
      for (const ticket of waiting.tickets.splice(0))
        this.activity.close(ticket, SUPERSEDED, waiting.row);
    }
    waiting.tickets.push(...call.tickets.splice(0));
    waiting.isQuiet &&= call.isQuiet;
    waiting.pins ||= call.pins;
    if (!isShared) this.revise(waiting, waiting, call);
    this.end(call, SUPERSEDED);
  }

  /** Gives `target` the later input; for updates, with the changes of both. */
  private revise(target: Call, earlier: Call, later: Call): void {
    target.input =
      target.operation.kind === 'update'
        ? {
            ...later.input,
            changes: {
              ...(earlier.input['changes'] as Fields),
              ...(later.input['changes'] as Fields),
            },
          }
        : later.input;
    target.idempotencyKey = undefined;
    this.table.commit(target.row, amend(target.row.state, target.order, target.toWork()));
  }

  private succeed(call: Call, answer: Answer): void {
    const { table } = this;
    const {
      row,
      order,
      sentAt,
      operation: { kind },
    } = call;
    const work = workOf(row.state, order);
    call.isInDoubt = false;
    if (kind === 'read') {
      if (answer.entity) table.ingest([answer.entity], sentAt);
      const state = answer.fields
        ? seeDetails(row.state, answer.fields, sentAt, work.outrun ?? [])
        : row.state;
      table.commit(row, call.isQuiet ? drop(state, order) : finishRead(state, work));
    } else {
      table.commit(row, confirm(row.state, work, call.input, answer, table.tick(), table.compare));
      const id = table.payload.idOf(row.state.confirmed) ?? row.currentId;
      if (id !== row.currentId) {
        for (const moved of adoptId(table, call, id))
          (this.calls.get(moved.order) as Call).row = row;
      }
      // Saved, but under an id that only the list can tell.
      call.isInDoubt = row.currentId === row.temporaryId;
    }
    // With no list to say which rows belong on screen, all do.
    const belongs = kind === 'create' || (!this.invalidateList && row.state.confirmed);
    if (belongs)
      table.membership.add(row, table.tick(), kind === 'create' ? 'created' : 'received');
    this.end(call, { kind: 'succeeded', value: answer.value }, row.state);
  }

  private fail(call: Call, error: unknown): void {
    const {
      row,
      order,
      operation: { kind, patch },
    } = call;
    // A read that a delete has overtaken has no row left to report on.
    const isMoot = kind === 'read' && !row.state.confirmed && !!workOf(row.state, order).outrun;
    const otherWrites = row.state.pending.filter((work) => isWrite(work) && work.order !== order);
    const isMissing =
      kind === 'read' && !patch && httpStatus(error) === 404 && call.sentId === row.currentId;
    // A write under way may be what makes the row exist, so its answer has the say.
    if (isMissing && !otherWrites.length) this.table.evict(row.currentId, call.sentAt);
    // Under `merge`, a later action has been sent with changes that were worked out on top of this one.
    if (kind === 'action' && otherWrites.some(({ phase }) => phase !== 'queued'))
      call.isInDoubt = true;
    const failure = reviseDraft(
      call.toFailure(workOf(row.state, order), error),
      this.dependantsOf(call).map((other) => workOf(row.state, other.order)),
    );
    this.end(
      call,
      { kind: 'failed', error },
      call.isQuiet || isMoot ? undefined : fail(row.state, failure),
    );
  }

  /** The work that cannot be sent unless this create succeeds. */
  private dependantsOf(call: Call): Call[] {
    if (call.operation.kind !== 'create' || call.row.state.confirmed) return [];
    const later = this.callsOf(call.row).filter((other) => other.order > call.order);
    const nextCreate = later.findIndex((other) => other.operation.kind === 'create');
    return nextCreate < 0 ? later : later.slice(0, nextCreate);
  }

  /** Every call ends here, once. `state` is its row without it. */
  private end(
    call: Call,
    outcome: Outcome,
    state: RowState = drop(call.row.state, call.order),
  ): void {
    if (!this.calls.delete(call.order)) return;
    const { table } = this;
    const { row, operation } = call;
    table.commit(row, state);
    for (const ticket of call.tickets) this.activity.close(ticket, outcome, row);
    if (outcome.kind !== 'succeeded') this.cancel(this.dependantsOf(call));
    if (!row.state.pending.length) this.stopSlowTimer(row);
    if (isWrite(operation)) {
      if (call.isInDoubt) table.commit(row, { ...row.state, staleAt: table.tick() });
      if (call.isInDoubt || outcome.kind === 'succeeded') this.outdateLists(call);
      if (row.state.staleAt && !row.state.pending.some(isWrite)) this.resolveDoubt(call);
    }
    if (operation.kind === 'create') table.unwatch(call.sentAt);
    if (call.pins && call.isSent) table.pin(row);
    table.sweep(row);
    call.ended$?.next();
  }

  private outdateLists({ operation: { kind, invalidate } }: Call): void {
    const { table } = this;
    table.writtenAt = table.tick();
    if (kind === 'create' || kind === 'delete') table.reshapedAt = table.writtenAt;
    if (invalidate && !this.activity.isDestroyed) this.invalidateList?.();
  }

  /** Reads a row again after a write whose fate is unknown: by itself if possible, else in the list. */
  private resolveDoubt({ row, operation }: Call): void {
    if (this.activity.isDestroyed) return;
    const read = [...this.operations.values()].find(({ kind, patch }) => kind === 'read' && !patch);
    // Only the list can say whether, and where, a lost create shows up.
    if (!read || operation.kind === 'create') this.invalidateList?.();
    if (!read || row.currentId === row.temporaryId) return;
    const input = { id: row.currentId };
    const call = new Call(read, row, input, {
      order: this.table.tick(),
      operation: read.name,
      input,
      resolve: () => undefined,
    });
    call.isQuiet = true;
    call.pins = false;
    // A user's read that is under way began too early to settle this, and must not be aborted.
    call.strategy = 'concat';
    this.submit(call);
  }

  private startSlowTimer(row: TableRow): void {
    if (!row.state.pending.length || this.slowTimers.has(row) || this.activity.isDestroyed) return;
    this.slowTimers.set(
      row,
      this.activity.timer(this.slowAfter, () => {
        this.slowTimers.delete(row);
        this.table.commit(row, { ...row.state, isSlow: row.state.pending.length > 0 });
      }),
    );
  }

  private stopSlowTimer(row: TableRow): void {
    this.slowTimers.get(row)?.();
    this.slowTimers.delete(row);
  }
}
