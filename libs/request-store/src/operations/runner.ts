import { ɵisLostAnswer as isLostAnswer } from 'request-store/rx';
import { catchError, defer, mergeMap, type Observable, of, Subject, take } from 'rxjs';
import { PayloadError } from '../rows/payload';
import { type Fields, isWrite, layOver } from '../rows/row-state';
import type { Table } from '../rows/table';
import { amend, type Answer, workOf } from '../rows/transitions';
import type { Activity } from './activity';
import { readAnswer } from './answer';
import type { Call } from './call';
import { bareDraft } from './drafts';
import { httpStatus, send } from './send';

/** Takes a call from the head of its lane to an answer. */
export class Runner {
  constructor(
    private readonly table: Table,
    private readonly activity: Activity,
    private readonly calls: ReadonlyMap<number, Call>,
    private readonly prefix: string,
  ) {}

  run(call: Call): Observable<Answer> {
    const blocker = this.blockerOf(call);
    if (!blocker) return this.attempt(call);
    return (blocker.ended$ ??= new Subject()).pipe(
      take(1),
      mergeMap(() => this.run(call)),
    );
  }

  /** A call in another lane that must end first: a read's create, or a write of an adopted twin. */
  private blockerOf(call: Call): Call | undefined {
    for (const work of call.row.state.pending) {
      const other = this.calls.get(work.order) as Call;
      if (other === call) break;
      if (
        isWrite(call.operation) ? isWrite(work) && other.lane !== call.lane : work.kind === 'create'
      )
        return other;
    }
    return undefined;
  }

  private attempt(call: Call): Observable<Answer> {
    const { operation } = call;
    return defer(() => {
      const input = this.activity.step(() => this.start(call));
      // A listener may have cancelled it just now.
      if (call.isDone) return of(undefined);
      call.isInDoubt = true;
      const idempotencyKey = (call.idempotencyKey ??= `${this.prefix}-${call.order}`);
      const extra = { attempt: call.attempt, idempotencyKey, current: call.row.state.confirmed };
      return send((context) => operation.request(input, context), extra, operation.timeout);
    }).pipe(
      mergeMap((value) => {
        const answer = readAnswer(call, value, this.table.payload);
        return answer instanceof Promise ? answer : [answer];
      }),
      catchError((error: unknown) => {
        call.isInDoubt = error instanceof PayloadError || isLostAnswer(error);
        if (operation.kind === 'delete' && httpStatus(error) === 404)
          return of({ value: undefined });
        throw error;
      }),
    );
  }

  /** Marks the call as running, and returns the input to send. */
  private start(call: Call): Fields {
    const {
      row,
      order,
      operation: { kind, optimistic },
    } = call;
    if (kind !== 'create' && row.currentId === row.temporaryId) {
      throw new Error(
        'This row has no server id, because the answer to its create was empty. Let the create return the entity.',
      );
    }
    const input =
      kind === 'create'
        ? bareDraft(call.input, row)
        : call.input['id'] === row.currentId
          ? call.input
          : { ...call.input, id: row.currentId };
    let frozen = {};
    if (!call.isSent && typeof optimistic === 'function') {
      // From here on a read may already include the change, so it must not be applied twice.
      const ahead = row.state.pending.slice(0, row.state.pending.indexOf(workOf(row.state, order)));
      const entity = ahead.reduce(layOver, row.state.confirmed);
      frozen = { project: undefined, changes: entity && optimistic(input, entity) };
    }
    call.isSent = true;
    call.sentId = row.currentId;
    call.sentAt ||= kind === 'create' ? this.table.watch() : this.table.tick();
    this.table.commit(row, amend(row.state, order, { ...frozen, phase: 'running' }));
    const attempt = ++call.attempt;
    for (const ticket of call.tickets)
      this.activity.tell(ticket, row, { type: 'started', attempt });
    return input;
  }
}
