import { ɵretrying as retrying } from 'request-store/rx';
import { EMPTY, mergeMap, Observable, type Subscriber, type Subscription, take } from 'rxjs';
import type { PayloadReader } from '../answers/payload';
import { type Answer, readAnswer } from '../answers/read-answer';
import { httpStatus, leavesFateUnknown, saysMissing } from '../answers/read-error';
import { ANY } from '../rows/marks';
import type { Table } from '../rows/table';
import { amend, workOf } from '../rows/transitions';
import { type Fields, merged } from '../rows/values';
import { isWrite, layOver, type Pending, type Progress } from '../rows/work';
import { all } from '../rows/work-tree';
import type { Activity } from './activity';
import { type Call, isTrying } from './call';
import { bareDraft } from './drafts';
import type { Step } from './request-event';
import type { Gate } from './seams';
import { send } from './send';
import type { Traffic } from './traffic';

/** Takes a call from the head of its lane to an answer: gates, limits, tries and retries. */
export interface Sender {
  readonly run: (call: Call) => Observable<Answer>;
  /** Announces a try, and returns the input to send. Call it within a step. */
  readonly start: (call: Call) => Fields;
}

interface Needs {
  readonly table: Table;
  readonly payload: PayloadReader;
  readonly activity: Activity;
  readonly traffic: Pick<Traffic, 'run'>;
  readonly gates: ReadonlySet<Gate>;
  readonly onFirstTry: (call: Call) => void;
  /** What every idempotency key of this store starts with. */
  readonly keyPrefix: string;
}

export function createSender(needs: Needs): Sender {
  const { table, payload, activity, traffic, gates, onFirstTry, keyPrefix } = needs;

  const advance = (
    { row, order, dispatches }: Call,
    patch: Partial<Pending>,
    step?: Step,
  ): void => {
    table.commit(row, amend(row.state, order, patch), 'changes' in patch ? undefined : row.view);
    if (step) for (const dispatch of dispatches) activity.tell(dispatch, row, step);
  };

  const start = (call: Call): Fields => {
    const { row, order } = call;
    const { kind, optimistic } = call.operation;
    if (kind !== 'create' && !row.hasServerId) {
      throw new Error(
        'This row has no server id, because the answer to its create was empty. Let the create return the entity. (request-store)',
      );
    }
    const input =
      kind === 'create' ? bareDraft(call.input, row) : merged(call.input, { id: row.currentId });
    let patch: Partial<Pending> = { phase: 'running' };
    let { first } = call;
    if (!first) {
      let projected;
      if (typeof optimistic === 'function') {
        // From here on a read may already include the change, so it must not be applied twice.
        const { state } = row;
        const ahead = all(state.pending, ANY, workOf(state, order).place);
        const entity = ahead.reduce(layOver, state.confirmed);
        projected = entity && optimistic(input, entity);
        patch = { phase: 'running', project: undefined, changes: projected };
      }
      onFirstTry(call);
      first = { at: kind === 'create' ? table.watch() : table.tick(), projected };
    }
    call.start(first, `${keyPrefix}-${order}`);
    activity.countTry(1);
    advance(call, patch, { type: 'started', attempt: call.tries });
    return input;
  };

  const request = (call: Call): Observable<unknown> => {
    // A call may be cancelled while the queue ahead of it drains, or by a listener as it starts.
    const input = call.isDone ? undefined : activity.step(() => start(call));
    if (!input || call.isDone) return EMPTY;
    call.send();
    const { tries, operation } = call;
    const extra = {
      attempt: tries,
      idempotencyKey: call.idempotencyKey as string,
      current: call.row.state.confirmed,
      reportProgress: (progress: Progress): void => {
        if (call.state === 'sending' && call.tries === tries)
          activity.step(() => advance(call, { progress }));
      },
    };
    return send((context) => operation.request(input, context), extra, operation.timeout);
  };

  /** Makes one try, and reads its answer. Callbacks, since every operator here slows each update. */
  const tryOnce = (call: Call, out: Subscriber<Answer>): Subscription => {
    const { operation } = call;
    const succeed = (answer: Answer): void => {
      out.next(answer);
      out.complete();
    };
    const fail = (error: unknown): void => {
      if (out.closed) return;
      if (isTrying(call.state)) {
        call.failTry(leavesFateUnknown(error));
        activity.countTry(-1);
      }
      if (operation.kind === 'delete' && saysMissing(error)) succeed({ value: undefined });
      else out.error(error);
    };
    const read = (value: unknown): void => {
      let answer;
      try {
        answer = readAnswer(value, operation, call.sentId, payload);
      } catch (error) {
        return fail(error);
      }
      if (answer instanceof Promise) void answer.then(succeed, fail);
      else succeed(answer);
    };
    const isPaced = isWrite(operation) || call.origin === 'doubt';
    const value$ =
      call.driver?.send(call) ?? (isPaced ? traffic.run(() => request(call)) : request(call));
    return value$.subscribe({ next: read, error: fail });
  };

  const tryAll = (call: Call): Observable<Answer> => {
    const { retry, idempotent } = call.operation;
    const try$ = new Observable<Answer>((out) => tryOnce(call, out));
    if (!retry) return try$;
    const mayRetry = (error: unknown): boolean => {
      // A 500 is an answer, but it may have come after the commit.
      if (call.isDone || (!idempotent && (call.lostTries || httpStatus(error) === 500)))
        return false;
      activity.step(() =>
        advance(call, { phase: 'retrying', progress: undefined }, { type: 'retrying', error }),
      );
      return true;
    };
    return try$.pipe(retrying(retry, mayRetry));
  };

  const run = (call: Call): Observable<Answer> => {
    if (call.isDone) return EMPTY;
    for (const gate of gates) {
      const open$ = gate(call);
      if (open$)
        return open$.pipe(
          take(1),
          mergeMap(() => run(call)),
        );
    }
    return call.limit ? call.limit.run(() => tryAll(call)) : tryAll(call);
  };

  return { run, start };
}
