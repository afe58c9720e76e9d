import type { EntityId } from '../rows/row-state';
import type { Outcome } from './outcome';

/** One step in the life of a dispatch, as plain data. */
export type RequestEvent<Entity = unknown, Id extends EntityId = EntityId> = {
  /** The same number on every event of one dispatch. */
  readonly dispatch: number;
  readonly operation: string;
  readonly input: unknown;
  /** The row's key and id. Undefined for the list. */
  readonly key: number | undefined;
  readonly id: Id | undefined;
  /** The row after this step: as the server last told it, and as the screen shows it. */
  readonly confirmed: Entity | undefined;
  readonly entity: Entity | undefined;
} & Step;

export type Step =
  | // `isRestored`: the outbox brought it from an earlier page or another tab.
    { readonly type: 'dispatched'; readonly isRestored?: true }
  | { readonly type: 'started'; readonly attempt: number }
  | { readonly type: 'retrying'; readonly error: unknown }
  | { readonly type: 'settled'; readonly outcome: Outcome };
