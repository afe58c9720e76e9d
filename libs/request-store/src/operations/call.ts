import type { Scheduler, Strategy, ɵLaneCall as LaneCall } from 'request-store/rx';
import type { Observable, Subject } from 'rxjs';
import type { TableRow } from '../rows/row';
import type { EntityId, Failed, Fields, Pending } from '../rows/row-state';
import { equal } from '../rows/values';
import type { Ticket } from './activity';
import type { Hold } from './holds';
import type { Operation } from './operation';

/** What a call needs of the bulk that it belongs to. */
export interface BulkLink {
  /** Limits the reads that follow the bulk's lost answers. */
  readonly rereads: Scheduler;
  /** Set to invalidate the list once, when the bulk ends. */
  outdatesList: boolean;
  /** A try as part of a chunk, or undefined where each call makes its own request. */
  join(call: Call): Observable<unknown> | undefined;
}

/** One request to be made for a row. Dispatches that were merged share one call. */
export class Call implements LaneCall {
  readonly order: number;
  readonly lane: string | number;
  group: unknown;
  strategy: Strategy;
  tickets: Ticket[];
  isSent = false;
  isDone = false;
  /** Whether it has gone to its lane. */
  isFed = false;
  /** Whether a try is on its way. */
  isSending = false;
  place = 0;
  hold: Hold | undefined = undefined;
  bulk: BulkLink | undefined = undefined;
  /** A limit that it stays under from its first try to its last. */
  slots: Scheduler | undefined = undefined;
  /** When the first try was sent, on the table's clock. */
  sentAt = 0;
  /** The row's id at that time. */
  sentId: EntityId | undefined = undefined;
  /** What an action's `optimistic` gave at that time. */
  projected: Fields | undefined = undefined;
  attempt = 0;
  /** A try is on its way, or ended with no verdict: the server may have applied it. */
  isInDoubt = false;
  /** One of its finished tries had no verdict. */
  wasLost = false;
  idempotencyKey: string | undefined = undefined;
  /** The store's own read after a doubt. Its failure is nobody's error. */
  isQuiet = false;
  /** A read whose row stays in the table afterwards, even if no list holds it. */
  pins: boolean;
  /** Made by the first call that has to wait for this one in another lane. */
  ended$: Subject<void> | undefined = undefined;

  constructor(
    readonly operation: Operation,
    public row: TableRow,
    public input: Fields,
    ticket: Ticket,
  ) {
    this.order = ticket.order;
    this.tickets = [ticket];
    // A row's writes share one lane. Each read has its own, so that it holds up nothing.
    this.lane = operation.kind === 'read' ? `${operation.name}/${row.key}` : row.key;
    this.group = operation;
    this.pins = operation.kind === 'read';
    this.strategy = operation.strategy;
  }

  /** Whether this is a read that an equal one, begun since the row last changed, can answer. */
  shares(other: Call): boolean {
    // A bulk can be cancelled by itself, and the store's own read may be held by a pause.
    const mayStall = other.isQuiet && !other.isSent && !this.isQuiet;
    if (!this.operation.isShared || this.bulk || other.bulk || mayStall) return false;
    const { freshAt, staleAt } = this.row.state;
    const isCurrent = !other.isSent || other.sentAt > Math.max(freshAt, staleAt);
    return isCurrent && equal({ ...this.input, id: 0 }, { ...other.input, id: 0 });
  }

  /** Whether both wait out one debounce or throttle, and so become one. */
  isHeldWith(other: Call): boolean {
    return !!this.hold && this.hold === other.hold && !other.isSent && !this.bulk;
  }

  toWork(): Pending {
    const {
      order,
      input,
      operation: { name, kind, optimistic },
    } = this;
    const changes =
      kind === 'create' ? input : kind === 'update' ? (input['changes'] as Fields) : undefined;
    const project =
      typeof optimistic === 'function'
        ? (entity: Fields): Fields | undefined => {
            try {
              return optimistic(input, entity);
            } catch {
              // It is called once more on sending, and a throw there fails this call.
              return undefined;
            }
          }
        : undefined;
    return {
      order,
      operation: name,
      kind,
      changes,
      project,
      isShown: !!optimistic,
      phase: 'queued',
      outrun: undefined,
      progress: undefined,
      call: this,
    };
  }

  toFailure(error: unknown): Failed {
    const {
      input,
      idempotencyKey,
      operation: { kind, strategy, onError },
    } = this;
    const replaces = strategy === 'latest' || strategy === 'switch';
    const { order, operation, project, changes = this.projected } = this.toWork();
    return {
      order,
      operation,
      kind,
      project,
      changes,
      isShown: onError === 'keep',
      input,
      error,
      idempotencyKey,
      // A failed update goes field by field instead.
      isReplacedBy: (later) =>
        kind === 'create' ||
        (kind === 'action' &&
          (replaces || equal({ ...input, id: 0 }, { ...(later as Fields), id: 0 }))),
    };
  }
}

export function callOf(work: Pending): Call {
  return work.call as Call;
}
