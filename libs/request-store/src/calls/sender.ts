import { ɵretrying as retrying } from 'request-store/rx';
import {
  catchError,
  EMPTY,
  mergeMap,
  Observable,
  type Subscriber,
  type Subscription,
  take,
} from 'rxjs';
import { attempt, checkExact, type PayloadReader } from '../answers/payload';
import { type Answer, readAnswer } from '../answers/read-answer';
import type { Coverage } from '../answers/coverage';
import type { Reply } from '../answers/reply';
import { applyPatch, pathsOf, unwritten } from '../rows/patches';
import { leavesFateUnknown, saysMissing } from '../answers/read-error';
import { copyOf, type EntityId } from '../rows/row-state';
import type { Table } from '../rows/table';
import { amend, overwrite, workOf } from '../rows/transitions';
import { type Fields, merged } from '../rows/values';
import { isWrite, type Pending, type Progress } from '../rows/work';
import type { Activity } from './activity';
import { guesses, unsureFields } from './bases';
import { type Call, isTrying } from './call';
import { valueUnder } from './call-work';
import { bareDraft, changesOf } from './drafts';
import type { Step } from './request-event';
import type { Seams } from './seams';
import { send } from './send';
import type { Traffic } from './traffic';

declare const ngDevMode: unknown;

/** Takes a call from the head of its lane to an answer: gates, limits, tries and retries. */
export interface Sender {
  readonly run: (call: Call) => Observable<Answer>;
  /** Announces a try, and returns the input to send. Call it within a step. */
  readonly start: (call: Call) => Fields;
}

interface Needs {
  readonly table: Table;
  readonly payload: PayloadReader;
  readonly coverage: Pick<Coverage, 'isPartial' | 'cover'>;
  readonly activity: Activity;
  readonly traffic: Pick<Traffic, 'run'>;
  readonly seams: Pick<Seams, 'gates' | 'recoveries'>;
  readonly baseOf: (call: Call) => Fields | undefined;
  readonly onFirstTry: (call: Call) => void;
  /** Takes a call of merged updates apart, if the error calls for that. The call then goes again. */
  readonly split: (call: Call, error: unknown) => boolean;
  /** What every idempotency key of this store starts with. */
  readonly keyPrefix: string;
}

export function createSender(needs: Needs): Sender {
  const { table, payload, coverage, activity, traffic, seams, baseOf, onFirstTry, keyPrefix } =
    needs;

  const sync = (): void => activity.sync();

  const advance = (call: Call, patch: Partial<Pending>, step?: Step): void => {
    if (call.isDone) return;
    const { row, order, dispatches } = call;
    table.commit(row, amend(row.state, order, patch), 'changes' in patch ? undefined : row.view);
    if (step) for (const dispatch of dispatches) activity.tell(dispatch, row, step);
  };

  const start = (call: Call): Fields => {
    const { row, order } = call;
    const { kind, optimistic } = call.operation;
    if (kind !== 'create' && !row.hasServerId) {
      const advice =
        typeof ngDevMode === 'undefined' || ngDevMode
          ? ', because the answer to its create was empty. Let the create return the entity'
          : '';
      throw new Error(`This row has no server id${advice}. (request-store)`);
    }
    if (kind !== 'create') checkExact(row.currentId);
    const input =
      kind === 'create'
        ? merged(bareDraft(call.input, row))
        : merged(call.input, { id: row.currentId });
    let patch: Partial<Pending> = { phase: 'running' };
    let { first } = call;
    if (!first) {
      let projected;
      if (typeof optimistic === 'function') {
        // From here on a read may already include the change, so it must not be applied twice.
        const entity = valueUnder(call);
        projected = entity && optimistic(input, entity);
        patch = { phase: 'running', project: undefined, changes: projected };
      }
      onFirstTry(call);
      const at = kind === 'create' ? table.watch() : table.tick();
      first = { at, projected, wasInDoubt: row.state.staleAt > 0 };
    }
    call.start(first, `${keyPrefix}-${order}`);
    activity.countTry(1);
    advance(call, patch, { type: 'started', attempt: call.tries });
    return input;
  };

  /** Reads a row in the middle of its write, and gives the entity that the row then holds. */
  const readBack = (call: Call, read: () => unknown): Observable<Fields> => {
    const {
      row,
      operation: { name },
    } = call;
    const since = table.tick();
    const take = (entity: Fields): Fields =>
      activity.step(() => {
        call.noteRead(entity);
        const isOwn = table.find(table.idOf(entity) as EntityId) === row;
        if (isOwn)
          table.ingest([entity], since, (state) =>
            coverage.cover({ kind: 'whole', name }, state, entity),
          );
        return entity;
      });
    return send(read, { attempt: 1 }, undefined).pipe(
      mergeMap(({ body }) => {
        const entity = attempt(() => payload.entity(body), take);
        return entity instanceof Promise ? entity : [entity];
      }),
    );
  };

  /** An update sets fewer fields than it seemed to. Older failures still give up all of them. */
  const narrow = (call: Call, changes: Fields): void =>
    activity.step(() => {
      if (call.isDone) return;
      const state = copyOf(call.row.state);
      const work = workOf(state, call.order);
      const unset = unwritten(
        changesOf(call) as Fields,
        pathsOf(changes, work.isDeep),
        work.isDeep,
      );
      overwrite(state, { ...work, changes: unset });
      call.revise(merged(call.input, { changes }));
      table.commit(call.row, amend(state, call.order, { changes }));
    });

  const request = (call: Call): Observable<Reply> => {
    // A call may be cancelled while the queue ahead of it drains, or by a listener as it starts.
    const input = activity.step(() => !call.isDone && start(call));
    // A listener may also have changed the owner.
    sync();
    if (!input || call.isDone) return EMPTY;
    call.send();
    const { tries, operation } = call;
    const { lag } = call.row.state;
    const extra = {
      attempt: tries,
      idempotencyKey: call.idempotencyKey as string,
      current: call.row.state.confirmed,
      isPartial: coverage.isPartial(call.row.state),
      // For `restApi`, which builds the body of a PUT.
      ɵapply: operation.deep ? applyPatch : undefined,
      ɵsync: sync,
      ɵunread: lag?.until === Infinity ? lag.fields : undefined,
      // For `mergeConflicts`.
      ɵbase: () => baseOf(call),
      ɵisGuess: guesses.has(call.row.state.confirmed as Fields),
      ɵunsure: unsureFields.get(call.row),
      ɵnarrow: (changes: Fields) => narrow(call, changes),
      ɵreadBack: (read: () => unknown) => readBack(call, read),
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
      else if (needs.split(call, error)) out.add(gated(call, () => oneTry(call)).subscribe(out));
      else out.error(error);
    };
    const read = (reply: Reply): void => {
      const current = call.row.state.confirmed;
      const question = { operation, id: call.sentId, current, changes: changesOf(call) };
      void attempt(() => readAnswer(reply, question, payload), succeed, fail);
    };
    const isPaced = isWrite(operation) || call.origin === 'doubt';
    let hasWaited = call.isSent;
    let gate$: Observable<unknown> | undefined;
    // Later calls may have merged into it while it was paused, so the gates have their say again.
    const task = (): Observable<Reply> =>
      hasWaited && !call.isDone && (gate$ = closedGate(call)) ? EMPTY : request(call);
    const complete = (): void =>
      out.add(gate$ && once(gate$, call, () => oneTry(call)).subscribe(out));
    const reply$ = call.driver?.send(call) ?? (isPaced ? traffic.run(task) : request(call));
    const subscription = reply$.subscribe({ next: read, error: fail, complete });
    hasWaited = !isTrying(call.state);
    return subscription;
  };

  const oneTry = (call: Call): Observable<Answer> => new Observable((out) => tryOnce(call, out));

  const tryAll = (call: Call): Observable<Answer> => {
    const { retry, idempotent } = call.operation;
    const try$ = oneTry(call);
    if (!retry) return try$;
    const mayRetry = (error: unknown): boolean => {
      if (call.isDone || (!idempotent && call.lostTries)) return false;
      activity.step(() =>
        advance(call, { phase: 'retrying', progress: undefined }, { type: 'retrying', error }),
      );
      return !call.isDone;
    };
    return try$.pipe(retrying(retry, mayRetry));
  };

  const closedGate = (call: Call): Observable<unknown> | undefined => {
    let open$;
    for (const gate of seams.gates) open$ ??= gate(call);
    return open$;
  };

  const gated = (call: Call, next: () => Observable<Answer>): Observable<Answer> => {
    const open$ = call.isDone ? EMPTY : closedGate(call);
    return open$ ? once(open$, call, next) : next();
  };

  const once = (
    open$: Observable<unknown>,
    call: Call,
    next: () => Observable<Answer>,
  ): Observable<Answer> =>
    open$.pipe(
      catchError((error: unknown) => {
        if (needs.split(call, error)) return [0];
        throw error;
      }),
      take(1),
      mergeMap(() => gated(call, next)),
    );

  const recovering = (call: Call, answer$: Observable<Answer>): Observable<Answer> =>
    answer$.pipe(
      catchError((error: unknown) => {
        let again$;
        for (const recover of seams.recoveries) again$ ??= recover(call, error);
        if (!again$) throw error;
        activity.step(() =>
          advance(call, { phase: 'retrying', progress: undefined }, { type: 'retrying', error }),
        );
        return once(again$, call, () => limited(call));
      }),
    );

  const limited = (call: Call): Observable<Answer> => {
    const answer$ = call.limit ? call.limit.run(() => tryAll(call)) : tryAll(call);
    return seams.recoveries.size ? recovering(call, answer$) : answer$;
  };

  const run = (call: Call): Observable<Answer> => gated(call, () => limited(call));

  return { run, start };
}
