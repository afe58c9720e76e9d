import type { RetryOptions, Strategy } from 'request-store/rx';
import type { Kind, Progress } from '../rows/work';
import type { AttemptContext, Requested } from './send';

/** The second argument of an operation's `request`. */
export interface RequestContext<Entity> extends AttemptContext {
  /** The same for every try of one input, so that a server can tell a repeat. */
  readonly idempotencyKey: string;
  /** The confirmed entity at the time of sending. */
  readonly current: Entity | undefined;
  /**
   * True if `current` is known to lack fields, so that a PUT of it would erase them: read the row
   * first. False if it is known to be whole, and undefined if there is no telling.
   */
  readonly isPartial?: boolean;
  /** Shows how far a transfer has come in the row's status. */
  readonly reportProgress: (progress: Progress) => void;
}

export interface Throttle {
  readonly interval: number;
  /** Sends the first call at once. On by default. */
  readonly leading?: boolean;
  /** Sends the last call of an interval at its end. On by default. */
  readonly trailing?: boolean;
}

/** An event creator of `@ngrx/signals/events` whose payload fits the input. */
type EventOf<Input> = ((...payload: never[]) => { readonly payload: Input }) & {
  readonly type: string;
};

/** A fetch `Response`, an `HttpResponse` or another `HttpEvent`. */
export type HttpAnswer =
  { readonly status: number; readonly headers: object } | { readonly type: number };

/** An object that tells of a write without being the row. It needs one of these fields. */
type Acknowledgement = Partial<
  Record<
    | 'affected'
    | 'affectedRows'
    | 'count'
    | 'matchedCount'
    | 'message'
    | 'state'
    | 'status'
    | 'success',
    unknown
  >
>;

type Empty = null | undefined | void;

/** What a create or an update may be answered with. */
type Saved<Entity> =
  Entity | Partial<Entity> | HttpAnswer | Acknowledgement | string | number | boolean | Empty;

/** The value of a success: the entity in a response, which may have none, or else the answer itself. */
type SavedValue<Value> = Value extends HttpAnswer ? unknown : Value;

/** Changes that go leaf by leaf: an object merges, `null` removes, and anything else replaces. */
export type MergePatch<Value> = Value extends readonly unknown[] | Date | Blob
  ? Value
  : Value extends object
    ? {
        [Key in keyof Value]?:
          | MergePatch<Value[Key]>
          | (undefined extends Value[Key] ? null : string extends Key ? null : never);
      }
    : Value;

type Edit<Entity, Id, Deep> = {
  id: Id;
  changes: [Deep] extends [true] ? MergePatch<Entity> : Partial<Entity>;
};

interface Options<Entity, Input, Value> {
  readonly request: (input: Input, context: RequestContext<Entity>) => Requested<Value>;
  /**
   * `true`: an answer holds only some fields, and is laid over the row. `false`: it is whole.
   * Unset, a write's answer that lacks fields leaves them, and the row is read again.
   */
  readonly partial?: boolean;
  /** NgRx events that dispatch this operation with their payload. */
  readonly on?: EventOf<NoInfer<Input>> | readonly EventOf<NoInfer<Input>>[];
  /** Milliseconds after which a try is aborted and fails with a `TimeoutError`. */
  readonly timeout?: number;
  /** How many more tries may follow a passing error. Off by default. */
  readonly retry?: number | RetryOptions;
  /** Milliseconds to wait before sending, in which `cancel` undoes the call. */
  readonly delay?: number;
  /** Ends a call as `ignored`. It gets the entity that is on screen. */
  readonly skip?: (input: NoInfer<Input>, entity: Entity | undefined) => boolean;
}

interface RowOptions<Entity, Input, Value> extends Options<Entity, Input, Value> {
  /** What a new call does while another of this operation runs for the same row. */
  readonly strategy?: Strategy;
  /** Milliseconds for which a row's calls must pause before they are sent, as one. */
  readonly debounce?: number;
  /** Lets a row's calls out at most once in so many milliseconds. */
  readonly throttle?: number | Throttle;
}

interface ReadOptions<Entity, Input, Value> extends RowOptions<Entity, Input, Value> {
  /** Reads each row that the list loads, with `{ id }`, so many at a time. */
  readonly afterLoad?: { readonly concurrency: number };
}

interface WriteOptions<Optimistic = boolean> {
  /** Invalidates the lists after a success, for a write that can change what they hold. */
  readonly invalidate?: boolean;
  /** Shows the change before the server has answered. */
  readonly optimistic?: Optimistic;
}

interface ChangeOptions<Optimistic = boolean> extends WriteOptions<Optimistic> {
  /** `keep` leaves a failed change on screen until it is retried or dismissed. */
  readonly onError?: 'rollback' | 'keep';
}

interface RepeatOptions {
  /** Declares that the server applies a repeat only once, so `retry` may follow a lost answer. */
  readonly idempotent?: boolean;
}

interface PatchOptions<Entity, Value> {
  /** For an answer that is not the entity: the fields to merge into it. */
  readonly patch: (answer: Value) => Partial<Entity>;
}

type CreateOptions<Entity, Draft, Value> = Options<Entity, Draft, Value> &
  ChangeOptions &
  RepeatOptions & {
    /** Where the new row shows until the list places it. The default is `end`. */
    readonly at?: 'start' | 'end';
  };

type UpdateOptions<Entity, Id, Deep, Value> = RowOptions<
  Entity,
  NoInfer<Edit<Entity, Id, Deep>>,
  Value
> &
  ChangeOptions & { readonly deep?: Deep };

/** What `define` returns and `withEntityRequests` turns into a store method. */
export interface OperationDefinition<Input, Value> {
  readonly kind: Kind;
  readonly options: object;
  /** Never set: it carries the types. */
  readonly types?: { readonly input: Input; readonly value: Value };
}

/** Declares the operations of a store. `NoInfer` keeps the record's constraint out of their types. */
export interface Define<Entity, Id> {
  /** Adds a row. The input is the draft; the answer is the entity with its server id. */
  create<
    Draft extends Partial<Entity> | Omit<Entity, 'id'> = Omit<Entity, 'id'>,
    Value extends Entity | Empty = Entity,
  >(
    options: CreateOptions<Entity, Draft, Value>,
  ): OperationDefinition<NoInfer<Draft>, NoInfer<Value>>;

  /** Adds a row, where the answer is its id, a response or an acknowledgement. */
  create<
    Draft extends Partial<Entity> | Omit<Entity, 'id'> = Omit<Entity, 'id'>,
    Value extends Saved<Entity> = Entity,
  >(
    options: CreateOptions<Entity, Draft, Value>,
  ): OperationDefinition<NoInfer<Draft>, NoInfer<SavedValue<Value>>>;

  /** Changes fields of a row. With `deep`, nested changes merge, roll back and retry leaf by leaf. */
  update<Value extends Entity | Empty = Entity, Deep extends boolean = false>(
    options: UpdateOptions<Entity, Id, Deep, Value>,
  ): OperationDefinition<NoInfer<Edit<Entity, Id, Deep>>, NoInfer<Value>>;

  /** Changes fields of a row, where the answer is a part of it, a response or an acknowledgement. */
  update<Value extends Saved<Entity> = Entity, Deep extends boolean = false>(
    options: UpdateOptions<Entity, Id, Deep, Value>,
  ): OperationDefinition<NoInfer<Edit<Entity, Id, Deep>>, NoInfer<SavedValue<Value>>>;

  /** Changes fields of a row, where the annotated input has more than `id` and `changes`. */
  update<
    Input extends Edit<Entity, Id, Deep>,
    Value extends Saved<Entity> = Entity,
    Deep extends boolean = false,
  >(
    options: RowOptions<Entity, Input, Value> & ChangeOptions & { readonly deep?: Deep },
  ): OperationDefinition<NoInfer<Input>, NoInfer<SavedValue<Value>>>;

  /** Removes a row. An answer of 404 is a success. */
  delete<Input extends { id: Id } = { id: Id }>(
    options: RowOptions<Entity, Input, unknown> & WriteOptions,
  ): OperationDefinition<NoInfer<Input>, unknown>;

  /** Reads part of a row, such as its details. */
  read<Input extends { id: Id } = { id: Id }, Value = unknown>(
    options: ReadOptions<Entity, Input, Value> & PatchOptions<Entity, Value>,
  ): OperationDefinition<NoInfer<Input>, NoInfer<Value>>;

  /** Reads some fields of a row. */
  read<Input extends { id: Id } = { id: Id }>(
    options: ReadOptions<Entity, Input, Partial<Entity> | HttpAnswer> & { readonly partial: true },
  ): OperationDefinition<NoInfer<Input>, Partial<Entity>>;

  /** Reads a row. The store's first such read also settles doubt after a lost answer. */
  read<Input extends { id: Id } = { id: Id }>(
    options: ReadOptions<Entity, Input, Entity | HttpAnswer>,
  ): OperationDefinition<NoInfer<Input>, Entity>;

  /** Any other write. An answer that has the row's id is taken as the entity. */
  action<Input extends { id: Id } = { id: Id }, Value = unknown>(
    options: RowOptions<Entity, Input, Value> &
      ChangeOptions<(input: NoInfer<Input>, entity: Entity) => Partial<Entity>> &
      Partial<PatchOptions<Entity, Value>> &
      RepeatOptions,
  ): OperationDefinition<NoInfer<Input>, NoInfer<Value>>;
}

const definer =
  (kind: Kind) =>
  (options: object): OperationDefinition<never, never> => ({ kind, options });

export function createDefine<Entity, Id>(): Define<Entity, Id> {
  return {
    create: definer('create'),
    update: definer('update'),
    delete: definer('delete'),
    read: definer('read'),
    action: definer('action'),
  };
}
