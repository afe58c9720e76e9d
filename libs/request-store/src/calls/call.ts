import type { Scheduler, Strategy } from 'request-store/rx';
import type { Observable } from 'rxjs';
import type { Reply } from '../answers/reply';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { Fields } from '../rows/values';
import type { Base } from '../rows/work';
import type { Dispatch } from './dispatch';
import type { Operation } from './operation';

declare const ngDevMode: unknown;

type Limit = Pick<Scheduler, 'run'>;

export type CallState =
  /** It shows on its row. */
  | 'accepted'
  /** It is in its row's lane, and waits for its turn, the gates and the scheduler. */
  | 'queued'
  /** A try has been announced, and a listener may still cancel it. */
  | 'starting'
  /** A try is on its way: the server may be applying it. */
  | 'sending'
  /** A try has failed, and another may follow. */
  | 'tried'
  | 'ended';

/** Every legal move. */
const MOVES: Record<CallState, readonly CallState[]> = {
  accepted: ['queued', 'ended'],
  queued: ['starting', 'ended'],
  starting: ['sending', 'tried', 'ended'],
  sending: ['tried', 'ended'],
  tried: ['starting', 'ended'],
  ended: [],
};

/** Who wants a call: the store itself after a doubt, a feature, or the user. */
export type Origin = 'doubt' | 'feature' | 'user';

/** A feature that decides when its calls are queued, and may send several in one request. */
export interface Driver {
  /** Makes one try of a call, or returns nothing to let the call make its own request. */
  send(call: Call): Observable<Reply> | undefined;
  /** How many of its calls can be on their way at once. */
  readonly size: number;
  /** Counts a call that a gate is making ready, so that it keeps its share of `size`, or one less. */
  reserve(change: 1 | -1): void;
  /** The limit for calls that the store makes because of these. */
  readonly followUps: Limit;
  /** Puts off a task until all its calls have ended, and runs it once. */
  atEnd(task: () => void): void;
}

export interface CallOptions {
  readonly origin?: Origin;
  /** In place of the operation's. */
  readonly strategy?: Strategy;
  readonly idempotencyKey?: string;
  /** A limit that it stays under from its first try to its last. */
  readonly limit?: Limit;
  readonly driver?: Driver;
  readonly base?: Base;
  /** The order of the failure that it sends again. */
  readonly retryOf?: number;
  /** Makes it a piece of a call that was split: the dispatches that have a field in it. */
  readonly sharers?: readonly Dispatch[];
}

/** What held when a call's first try started. */
export interface FirstTry {
  /** The time, on the table's clock. */
  readonly at: number;
  /** What an action's `optimistic` gave. */
  readonly projected: Fields | undefined;
  readonly wasInDoubt: boolean;
}

/** One request to be made for a row. Dispatches that were merged share one call. */
class CallRecord {
  readonly order: number;
  readonly lane: string | number;
  readonly group: unknown;
  readonly strategy: Strategy;
  readonly limit: Limit | undefined;
  readonly driver: Driver | undefined;
  /** Its idempotency key has been sent before, by a call that failed. */
  readonly isRepeat: boolean;
  readonly retryOf: number | undefined;
  readonly sharers: readonly Dispatch[] | undefined;
  /** How many pieces it has been split into. */
  splits = 0;
  base: Base;
  /** A form, a failure or storage has told its base, which says best what the user saw. */
  hasOwnBase: boolean;
  state: CallState = 'accepted';
  origin: Origin;
  dispatches: readonly Dispatch[];
  idempotencyKey: string | undefined;
  first: FirstTry | undefined;
  /** The row's id at the latest try. */
  sentId: EntityId | undefined;
  /** The confirmed value that the latest try was given, or has read since. */
  sentOn: Fields | undefined;
  tries = 0;
  /** How many of them ended with no verdict, so that the server may have applied them. */
  lostTries = 0;

  constructor(
    readonly operation: Operation,
    public row: TableRow,
    public input: Fields,
    dispatch: Dispatch,
    {
      origin = 'user',
      strategy = operation.strategy,
      idempotencyKey,
      limit,
      driver,
      base,
      retryOf,
      sharers,
    }: CallOptions,
  ) {
    // Merged with another call, a driver's call would take that one along when it is cancelled.
    const standsApart = driver && strategy !== 'exhaust';
    this.order = dispatch.order;
    // A row's writes share one lane. Each read has its own, so that it holds up nothing.
    this.lane = sharers
      ? dispatch.order
      : operation.kind === 'read'
        ? `${operation.name}/${row.key}`
        : row.key;
    this.group = standsApart ? driver : operation;
    this.strategy = standsApart ? 'concat' : strategy;
    this.limit = limit;
    this.driver = driver;
    this.retryOf = retryOf;
    this.sharers = sharers;
    this.base = base ?? { entity: row.state.confirmed, at: dispatch.order };
    this.hasOwnBase = !!base;
    this.origin = origin;
    this.dispatches = [dispatch];
    this.idempotencyKey = idempotencyKey;
    this.isRepeat = !!idempotencyKey;
  }

  get isSent(): boolean {
    return this.tries > 0;
  }

  get isDone(): boolean {
    return this.state === 'ended';
  }

  queue(): void {
    move(this, 'queued');
  }

  start(first: FirstTry, idempotencyKey: string): void {
    move(this, 'starting');
    this.tries++;
    this.first = first;
    this.sentId = this.row.currentId;
    this.sentOn = this.row.state.confirmed;
    this.idempotencyKey ??= idempotencyKey;
  }

  send(): void {
    move(this, 'sending');
  }

  noteRead(entity: Fields): void {
    this.sentOn = entity;
  }

  failTry(isLost: boolean): void {
    move(this, 'tried');
    if (isLost) this.lostTries++;
  }

  /** Returns the state that it was in. Ending it again changes nothing. */
  end(): CallState {
    const { state } = this;
    if (state !== 'ended') move(this, 'ended');
    return state;
  }

  /** Takes on the dispatches of a later call. Those in `dropped` end here instead. */
  absorb(later: Call, dropped: readonly Dispatch[]): void {
    const own = dropped.length ? [] : (this.dispatches as Dispatch[]);
    own.push(...later.dispatches);
    this.dispatches = own;
    (later as CallRecord).dispatches = [];
    if (this.origin === 'doubt' || later.origin === 'user') this.origin = later.origin;
  }

  /** Takes the input of two calls that became one. A key stands for one input. */
  revise(input: Fields, base = this.base, hasOwnBase = this.hasOwnBase): void {
    this.base = base;
    this.hasOwnBase = hasOwnBase;
    this.input = input;
    this.idempotencyKey = undefined;
  }

  /** Takes another input, callers and key, as when it is split into so many pieces. */
  become(
    input: Fields,
    dispatches: readonly Dispatch[],
    key: string | undefined,
    pieces = 0,
  ): void {
    this.input = input;
    this.dispatches = dispatches;
    this.idempotencyKey = key;
    this.splits += pieces;
  }

  /** Its row turned out to be a second one of another. */
  moveTo(row: TableRow): void {
    this.row = row;
  }
}

function move(call: CallRecord, to: CallState): void {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (!MOVES[call.state].includes(to))
      throw new Error(`A call cannot go from ${call.state} to ${to}. (request-store)`);
  }
  call.state = to;
}

/** Other files see a call read-only, so that only its own methods change it. */
export type Call = Readonly<CallRecord>;
export const Call: new (...args: ConstructorParameters<typeof CallRecord>) => Call = CallRecord;

export function useKey(call: Call, idempotencyKey: string): void {
  call.become(call.input, call.dispatches, idempotencyKey);
}

/** Takes the callers' promises from a call, so that another can keep them. */
export function disown(call: Call): Dispatch['resolve'][] {
  const { input, dispatches, idempotencyKey } = call;
  const silent = dispatches.map((dispatch) => ({ ...dispatch, resolve: () => undefined }));
  call.become(input, silent, idempotencyKey);
  return dispatches.map(({ resolve }) => resolve);
}

/** Whether a try is under way in this state. */
export function isTrying(state: CallState): boolean {
  return state === 'starting' || state === 'sending';
}
