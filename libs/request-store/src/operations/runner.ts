import { ɵisLostAnswer as isLostAnswer, ɵretrying as retrying } from 'request-store/rx';
import {
  EMPTY,
  mergeMap,
  Observable,
  Subject,
  type Subscriber,
  type Subscription,
  take,
} from 'rxjs';
import { PayloadError } from '../rows/payload';
import { type Fields, isWrite, layOver, type Pending, type Progress } from '../rows/row-state';
import { amend, type Answer, workOf } from '../rows/transitions';
import { merged } from '../rows/values';
import { readAnswer } from './answer';
import { type Call, callOf } from './call';
import { bareDraft } from './drafts';
import type { Pipeline } from './pipeline';
import type { Step } from './request-event';
import { httpStatus, send } from './send';

/** Takes a call from the head of its lane to an answer: holds, limits, tries and retries. */
export class Runner {
  constructor(private readonly pipeline: Pipeline) {}

  run(call: Call): Observable<Answer> {
    const cleared$ = this.obstacleOf(call);
    if (cleared$)
      return cleared$.pipe(
        take(1),
        mergeMap(() => this.run(call)),
      );
    return call.slots ? call.slots.run(() => this.tries(call)) : this.tries(call);
  }

  /** Marks a call as running, and returns the input to send. */
  start(call: Call): Fields {
    const { table, activity, holds, prefix } = this.pipeline;
    const { row, order, operation } = call;
    const { kind, optimistic } = operation;
    if (kind !== 'create' && row.currentId === row.temporaryId) {
      throw new Error(
        'This row has no server id, because the answer to its create was empty. Let the create return the entity.',
      );
    }
    const input =
      kind === 'create' ? bareDraft(call.input, row) : merged(call.input, { id: row.currentId });
    let frozen: Partial<Pending> | undefined;
    if (!call.isSent && typeof optimistic === 'function') {
      // From here on a read may already include the change, so it must not be applied twice.
      const { pending, confirmed } = row.state;
      const entity = pending
        .slice(0, pending.indexOf(workOf(row.state, order)))
        .reduce(layOver, confirmed);
      call.projected = entity && optimistic(input, entity);
      frozen = { project: undefined, changes: call.projected };
    }
    if (!call.isSent) holds.noteSent(call);
    call.isSent = true;
    call.sentId = row.currentId;
    call.sentAt ||= kind === 'create' ? table.watch() : table.tick();
    call.idempotencyKey ??= `${prefix}-${order}`;
    activity.setSending(call, true);
    this.advance(call, frozen ? { ...frozen, phase: 'running' } : { phase: 'running' }, {
      type: 'started',
      attempt: ++call.attempt,
    });
    return input;
  }

  /** A hold, or a call in another lane: a read's create, or a write of an adopted twin. */
  private obstacleOf(call: Call): Observable<void> | undefined {
    const { holds } = this.pipeline;
    if (holds.isOpen(call.hold)) return call.hold.over$;
    for (const work of call.row.state.pending) {
      if (work.order === call.order) break;
      const other = callOf(work);
      const blocks = isWrite(call.operation)
        ? isWrite(work) && other.lane !== call.lane
        : work.kind === 'create';
      if (blocks) return (other.ended$ ??= new Subject());
    }
    return undefined;
  }

  private tries(call: Call): Observable<Answer> {
    const { activity } = this.pipeline;
    const { operation } = call;
    const try$ = new Observable<Answer>((out) => this.try(call, out));
    if (!operation.retry) return try$;
    const confirmRetry = (error: unknown): boolean => {
      // A 500 is an answer, but it may have come after the commit.
      if (!operation.idempotent && (call.wasLost || httpStatus(error) === 500)) return false;
      activity.setSending(call, false);
      activity.step(() =>
        this.advance(call, { phase: 'retrying', progress: undefined }, { type: 'retrying', error }),
      );
      return true;
    };
    return try$.pipe(retrying(operation.retry, confirmRetry));
  }

  /** Makes one try, and checks its answer. Callbacks, since every operator here slows each update. */
  private try(call: Call, out: Subscriber<Answer>): Subscription {
    const { table, outflow } = this.pipeline;
    const { operation } = call;
    const succeed = (answer: Answer): void => {
      out.next(answer);
      out.complete();
    };
    const fail = (error: unknown): void => {
      call.wasLost ||= call.isSent && (error instanceof PayloadError || isLostAnswer(error));
      call.isInDoubt = call.wasLost;
      if (operation.kind === 'delete' && httpStatus(error) === 404) succeed({ value: undefined });
      else out.error(error);
    };
    const check = (value: unknown): void => {
      let answer;
      try {
        answer = readAnswer(call, value, table.payload);
      } catch (error) {
        return fail(error);
      }
      if (answer instanceof Promise) void answer.then(succeed, fail);
      else succeed(answer);
    };
    const isPaced = isWrite(operation) || call.isQuiet;
    const value$ =
      call.bulk?.join(call) ?? (isPaced ? outflow.run(() => this.send(call)) : this.send(call));
    return value$.subscribe({ next: check, error: fail });
  }

  private send(call: Call): Observable<unknown> {
    const { activity } = this.pipeline;
    const { request, timeout } = call.operation;
    // A call may be cancelled while the queue ahead of it drains, or by a listener as it starts.
    const input = call.isDone ? undefined : activity.step(() => this.start(call));
    if (!input || call.isDone) return EMPTY;
    call.isInDoubt = true;
    const { attempt, idempotencyKey, row } = call;
    const reportProgress = (progress: Progress): void => {
      if (call.isSending && call.attempt === attempt)
        activity.step(() => this.advance(call, { progress }));
    };
    const extra = {
      attempt,
      idempotencyKey: idempotencyKey as string,
      current: row.state.confirmed,
      reportProgress,
    };
    return send((context) => request(input, context), extra, timeout);
  }

  private advance({ row, order, tickets }: Call, patch: Partial<Pending>, step?: Step): void {
    const { table, activity } = this.pipeline;
    table.commit(row, amend(row.state, order, patch));
    if (step) for (const ticket of tickets) activity.tell(ticket, row, step);
  }
}
