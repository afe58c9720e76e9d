import { type ɵLaneReport as LaneReport, ɵlanes as lanes } from 'request-store/rx';
import { Subject } from 'rxjs';
import type { TableRow } from '../rows/row';
import { type Fields, isWrite, type RowState, type Work } from '../rows/row-state';
import type { Table } from '../rows/table';
import { amend, type Answer, drop, enqueue } from '../rows/transitions';
import type { Activity } from './activity';
import { afterWrite } from './aftermath';
import { type Call, callOf } from './call';
import { randomPrefix } from './drafts';
import { Holds } from './holds';
import type { Operation } from './operation';
import { CANCELLED, type Outcome, SUPERSEDED } from './outcome';
import type { Outflow } from './outflow';
import { Roster } from './roster';
import { Runner } from './runner';
import { syncSlowTimer } from './slow-timers';
import { applyAnswer, applyError } from './verdicts';

/** Sends calls through the lanes, and turns what comes out into transitions of their rows. */
export class Pipeline {
  readonly prefix = randomPrefix();
  readonly operations = new Map<string, Operation>();

  readonly runner = new Runner(this);
  readonly holds: Holds;

  /** Set by `withListRequest`: asks for the list to be read again. */
  invalidateList: (() => void) | undefined;
  /** Fires when a list goes on screen or grows, with the rows that were just fetched. */
  readonly listShown$ = new Subject<Iterable<TableRow>>();
  /** The calls that have no outcome yet. */
  private readonly open = new Roster<Call>();
  private readonly calls$ = new Subject<Call>();

  constructor(
    readonly table: Table,
    readonly activity: Activity,
    readonly outflow: Outflow,
    readonly slowAfter: number,
  ) {
    this.holds = new Holds(activity);

    const request = (call: Call): ReturnType<Runner['run']> => this.runner.run(call);
    // Never unsubscribed: accepted writes outlive the store, and an idle pipeline holds nothing.
    this.calls$
      .pipe(lanes({ request, joins: (last, call) => call.shares(last) || call.isHeldWith(last) }))
      .subscribe((report) => {
        // A request's start is reported by the runner, once nothing holds it back.
        if (report.type !== 'state' || !report.state.isLoading)
          activity.step(() => this.apply(report));
      });
    activity.destroyed$.subscribe(() => {
      const calls = this.open.toArray();
      for (const { row } of calls) syncSlowTimer(this, row);
      this.cancel(calls.filter((call) => !isWrite(call.operation)));
      this.holds.endAll();
    });
  }

  submit(call: Call): void {
    this.accept(call);
    this.feed(call);
  }

  /** Shows a call on its row. Until it is fed it holds no subscription, and so little memory. */
  accept(call: Call): void {
    const { row } = call;
    this.open.add(call);
    this.table.commit(row, enqueue(row.state, call.toWork()));
    if (call.operation.kind === 'create') this.table.membership.add(row, call.order, 'created');
    this.activity.open(call.tickets[0], row);
  }

  /** Sends a call to its lane, behind the calls on its row that a bulk has not fed yet. */
  feed(call: Call): void {
    for (const work of call.row.state.pending) {
      const next = callOf(work);
      if (!next.isDone && !next.isFed && (next === call || isWrite(next.operation))) {
        next.isFed = true;
        this.calls$.next(next);
      }
      if (next === call) break;
    }
    syncSlowTimer(this, call.row);
  }

  callsOf({ state }: TableRow, which: (work: Work) => boolean): Call[] {
    return state.pending.filter(which).map(callOf);
  }

  cancel(calls: readonly Call[]): void {
    // All are marked first, or ending one would start the next.
    for (const call of calls) call.isDone = true;
    for (const call of calls) this.end(call, CANCELLED);
    for (const call of calls) if (call.isFed) this.calls$.next(call);
  }

  /** The work that cannot be sent unless this create succeeds. */
  dependantsOf(call: Call): Call[] {
    if (call.operation.kind !== 'create' || call.row.state.confirmed) return [];
    const later = this.callsOf(call.row, ({ order }) => order > call.order);
    const nextCreate = later.findIndex((other) => other.operation.kind === 'create');
    return nextCreate < 0 ? later : later.slice(0, nextCreate);
  }

  private apply(report: LaneReport<Call, Answer>): void {
    const { call } = report;
    switch (report.type) {
      case 'joined':
        return this.join(call, report.other);
      case 'superseded':
        if (call.operation.kind === 'update') this.revise(report.other, call, report.other);
        return this.end(call, SUPERSEDED);
      case 'state': {
        const { result: answer, error } = report.state;
        if (!answer)
          return this.end(call, { kind: 'failed', error }, applyError(this, call, error));
        return this.end(
          call,
          { kind: 'succeeded', value: answer.value },
          applyAnswer(this, call, answer),
        );
      }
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
    if (!isShared) {
      this.revise(waiting, waiting, call);
      this.holds.attach(waiting, call.hold);
    }
    this.end(call, SUPERSEDED);
  }

  /** Gives `target` the later input; for updates, with the changes of both. */
  private revise(target: Call, earlier: Call, later: Call): void {
    const changes = {
      ...(earlier.input['changes'] as Fields),
      ...(later.input['changes'] as Fields),
    };
    target.input = target.operation.kind === 'update' ? { ...later.input, changes } : later.input;
    target.idempotencyKey = undefined;
    this.table.commit(target.row, amend(target.row.state, target.order, target.toWork()));
  }

  /** Every call ends here, once. `state` is its row without it. */
  private end(
    call: Call,
    outcome: Outcome,
    state: RowState = drop(call.row.state, call.order),
  ): void {
    if (!this.open.delete(call)) return;
    const { table, activity } = this;
    const { row, operation } = call;
    table.commit(row, state);
    activity.setSending(call, false);
    for (const ticket of call.tickets) activity.close(ticket, outcome, row);
    if (outcome.kind !== 'succeeded') this.cancel(this.dependantsOf(call));
    syncSlowTimer(this, row);
    if (isWrite(operation)) afterWrite(this, call, outcome);
    if (operation.kind === 'create') table.unwatch(call.sentAt);
    if (call.pins && call.isSent) table.pin(row);
    table.sweep(row);
    this.holds.attach(call, undefined);
    call.ended$?.next();
  }
}
