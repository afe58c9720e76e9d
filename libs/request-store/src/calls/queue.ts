import { ɵlanes as lanes } from 'request-store/rx';
import { type Observable, Subject } from 'rxjs';
import type { Coverage } from '../answers/coverage';
import type { Answer } from '../answers/read-answer';
import { READ, WRITE } from '../rows/marks';
import type { Table } from '../rows/table';
import { drop, enqueue, workOf } from '../rows/transitions';
import { isWrite, type Pending } from '../rows/work';
import { first, last } from '../rows/work-tree';
import type { Activity } from './activity';
import { type Call, type CallState, isTrying } from './call';
import { areEqualButForId, callOf, callsOn, joinBases, joinInputs, toWork } from './call-work';
import { dependantsOf } from './drafts';
import { fixedCreateOf } from './lost-creates';
import { CANCELLED, type Outcome, SUPERSEDED } from './outcome';
import type { Pacing } from './pacing';
import { partsOfCall } from './pieces';
import { applyAnswer, applyError } from './results';
import type { Seams, Settled } from './seams';

/** Sends calls through their rows' lanes, and settles each of them once. */
export interface Queue {
  /** Shows a call on its row. Until it is fed it holds no subscription, and so little memory. */
  readonly accept: (call: Call, place?: number) => void;
  /** Sends a call to its lane, behind the writes on its row that their driver has not fed yet. */
  readonly feed: (call: Call) => void;
  readonly cancel: (calls: readonly Call[]) => void;
  /** Ends a call with a result that came some other way than from its own request. */
  readonly conclude: (call: Call, result: Result) => void;
}

interface Result {
  readonly answer?: Answer;
  readonly error?: unknown;
  readonly isInDoubt?: boolean;
}

interface Needs {
  readonly table: Table;
  readonly coverage: Coverage;
  readonly activity: Activity;
  readonly seams: Pick<Seams, 'accepted$' | 'settled$'>;
  readonly pacing: Pick<Pacing, 'waitsWith' | 'extend'>;
  /** Takes a call whose turn has come to its answer. */
  readonly request: (call: Call) => Observable<Answer>;
  readonly onFed: (call: Call) => void;
}

/** Whether a read can be answered by an equal one that began since the row last changed. */
function shares(call: Call, earlier: Call): boolean {
  // A driver's call can be cancelled by itself, and the store's own read may be held by a pause.
  const mayStall = earlier.origin === 'doubt' && !earlier.isSent && call.origin !== 'doubt';
  if (!call.operation.isShared || call.driver || earlier.driver || mayStall) return false;
  const { freshAt, staleAt, lag } = call.row.state;
  const isCurrent =
    !earlier.first || earlier.first.at > Math.max(freshAt, staleAt, lag?.until ?? 0);
  return isCurrent && areEqualButForId(call.input, earlier.input);
}

export function createQueue({
  table,
  coverage,
  activity,
  seams,
  pacing,
  request,
  onFed,
}: Needs): Queue {
  const calls$ = new Subject<Call>();

  /** Every call ends here, once. Its row no longer has it, and `was` is the state that it left. */
  const settle = (
    call: Call,
    was: CallState,
    outcome: Outcome,
    isUnsure: boolean,
    more?: Pick<Settled, 'answer' | 'before' | 'into'>,
  ): void => {
    const { row, operation, first: firstTry } = call;
    const isInDoubt = isUnsure && isWrite(operation);
    if (isTrying(was)) activity.countTry(-1);
    for (const dispatch of call.dispatches) activity.close(dispatch, outcome, row);
    if (outcome.kind !== 'succeeded') {
      for (const dispatch of call.sharers ?? []) dispatch.outcome ??= outcome;
      const behind = dependantsOf(call);
      // The writes behind a lost create fail at their gate, and so stay on record.
      cancel(behind.filter((other) => !fixedCreateOf(row) || !isWrite(other.operation)));
      behind.forEach(feed);
    }
    if (isInDoubt) table.commit(row, { ...row.state, staleAt: table.tick() });
    seams.settled$.next({
      call,
      outcome,
      isInDoubt,
      answer: more?.answer,
      before: more?.before,
      into: more?.into,
    });
    if (firstTry && operation.kind === 'create') table.unwatch(firstTry.at);
    if (firstTry && operation.kind === 'read' && call.origin === 'user') table.pin(row);
    table.sweep(row);
  };

  /** Ends a call that has no answer or error of its own. */
  const abandon = (call: Call, outcome: Outcome, was = call.end(), into?: Call): void => {
    if (was === 'ended') return;
    table.commit(call.row, drop(call.row.state, call.order));
    settle(call, was, outcome, was === 'sending' || call.lostTries > 0, into && { into });
  };

  const cancel = (calls: readonly Call[]): void => {
    // All end before any settles, or settling one would start the next.
    const states = calls.map((call) => call.end());
    calls.forEach((call, index) => abandon(call, CANCELLED, states[index]));
    // A lane takes out an ended call that is sent to it again.
    calls.forEach((call, index) => states[index] === 'accepted' || calls$.next(call));
  };

  const combine = (target: Call, earlier: Call, later: Call): void => {
    const { row, order } = target;
    const hasOwnBase = earlier.hasOwnBase || later.hasOwnBase;
    target.revise(joinInputs(earlier, later), joinBases(earlier, later), hasOwnBase);
    table.commit(row, enqueue(row.state, toWork(target, workOf(row.state, order).place)));
  };

  /** The waiting call keeps its place, and carries the new one. */
  const join = (call: Call, waiting: Call): void => {
    const isShared = shares(call, waiting);
    const dropped = isShared || call.operation.kind === 'update' ? [] : waiting.dispatches;
    for (const dispatch of dropped) activity.close(dispatch, SUPERSEDED, waiting.row);
    waiting.absorb(call, dropped);
    if (!isShared) {
      combine(waiting, waiting, call);
      pacing.extend(waiting, call);
    }
    abandon(call, SUPERSEDED, call.end(), waiting);
  };

  const finish = (call: Call, { answer, error, isInDoubt = false }: Result): void => {
    const was = call.end();
    const before = call.row.state.confirmed;
    if (!answer)
      return settle(
        call,
        was,
        { kind: 'failed', error },
        applyError(table, call, error, isInDoubt),
      );
    const isUnsure = applyAnswer(table, coverage, call, answer);
    settle(call, was, { kind: 'succeeded', value: answer.value }, isUnsure, { answer, before });
  };

  const joins = (earlier: Call, call: Call): boolean =>
    shares(call, earlier) || pacing.waitsWith(call, earlier);

  // Never unsubscribed: accepted writes outlive the store, and an idle queue holds nothing.
  calls$.pipe(lanes({ request, joins })).subscribe((report) => {
    // The sender reports a start, once nothing holds the call back.
    if (report.type === 'state' && report.state.isLoading) return;
    activity.step(() => {
      const { call } = report;
      // The step may have begun with a reset.
      if (call.isDone) return;
      if (report.type === 'state')
        return finish(call, { answer: report.state.result, error: report.state.error });
      if (report.type === 'joined') return join(call, report.other);
      if (
        report.type === 'superseded' &&
        call.operation.kind === 'update' &&
        !report.other.isDone
      ) {
        const { other } = report;
        other.dispatches[0].parts = [...partsOfCall(call), ...partsOfCall(other)];
        combine(other, call, other);
      }
      abandon(call, { kind: report.type });
    });
  });

  activity.destroyed$.subscribe(() => cancel(table.rows().flatMap((row) => callsOn(row, READ))));

  const accept = (call: Call, place?: number): void => {
    const { row } = call;
    table.commit(row, enqueue(row.state, toWork(call, place)));
    if (!call.sharers) activity.open(call.dispatches[0], row);
    seams.accepted$.next(call);
  };

  const feed = (call: Call): void => {
    if (call.state !== 'accepted') return;
    const { state } = call.row;
    const due = [call];
    // Feeding one feeds all the writes ahead of it, so the search can stop at the first fed one.
    // That does not hold across work that came from a second row.
    const isOneLine = (first(state.pending, WRITE)?.place ?? 0) >= 0;
    const isFed = (work: Pending): boolean =>
      isOneLine && callOf(work).state !== 'accepted' && !callOf(work).isDone;
    last(
      state.pending,
      WRITE,
      (work) => isFed(work) || !due.push(callOf(work)),
      workOf(state, call.order).place,
    );
    for (const next of due.reverse()) {
      if (next.state !== 'accepted') continue;
      next.queue();
      calls$.next(next);
    }
    onFed(call);
  };

  const conclude = (call: Call, result: Result): void => {
    const wasFed = call.state !== 'accepted';
    if (!call.isDone) finish(call, result);
    if (wasFed) calls$.next(call);
  };

  return { accept, feed, cancel, conclude };
}
