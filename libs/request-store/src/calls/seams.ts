import { type Observable, Subject } from 'rxjs';
import type { Answer } from '../answers/read-answer';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { Fields } from '../rows/values';
import type { Call } from './call';
import type { Outcome } from './outcome';

export interface Settled {
  readonly call: Call;
  readonly outcome: Outcome;
  /** For a success: the answer, and the row's confirmed value before it. */
  readonly answer?: Answer;
  readonly before?: Fields;
  /** The earlier call that has taken this one on. */
  readonly into?: Call;
  /** It was a write, and the server may now hold something that the row does not show. */
  readonly isInDoubt: boolean;
}

export interface Split {
  readonly call: Call;
  /** Oldest first, each with the order of the dispatch that brought it. The last is `call`. */
  readonly pieces: readonly (readonly [Call, number])[];
}

export interface Doubt {
  readonly row: TableRow;
  /** The write that settled last. Undefined where a server value raised the doubt. */
  readonly cause: Call | undefined;
}

/** Returns nothing to let a call pass, or an Observable whose first value means "ask again". */
export type Gate = (call: Call) => Observable<unknown> | undefined;

/** Returns nothing to let a call fail, or an Observable whose first value sends it to the gates again. */
export type Recovery = (call: Call, error: unknown) => Observable<unknown> | undefined;

/** Where features meet calls. They meet rows at the table's `changed$`, `gone$`, `cleared$` and `keepers`. */
export interface Seams {
  /** The user is about to dispatch, retry or cancel work for this id. */
  readonly dispatching$: Subject<EntityId>;
  /** A call was accepted, and shows on its row. */
  readonly accepted$: Subject<Call>;
  /** A call of merged updates was split. Its new pieces are accepted next. */
  readonly split$: Subject<Split>;
  /** A call whose turn has come may be sent once every gate lets it pass. */
  readonly gates: Set<Gate>;
  /** A call whose tries have all failed may be kept waiting by one of these. */
  readonly recoveries: Set<Recovery>;
  /** A call has ended. Its row shows the result, and has not been released yet. */
  readonly settled$: Subject<Settled>;
  /** The server has sent these rows some other way than as an answer. */
  readonly received$: Subject<{ readonly rows: Iterable<TableRow>; readonly since: number }>;
  /** A row is stale and has no write left, so a read would now settle the doubt. */
  readonly inDoubt$: Subject<Doubt>;
  /** Takes over the accepted reads of many rows in doubt, and feeds or cancels each. */
  readMany?: (reads: readonly Call[]) => void;
}

export function createSeams(): Seams {
  return {
    dispatching$: new Subject(),
    accepted$: new Subject(),
    split$: new Subject(),
    gates: new Set(),
    recoveries: new Set(),
    settled$: new Subject(),
    received$: new Subject(),
    inDoubt$: new Subject(),
  };
}
