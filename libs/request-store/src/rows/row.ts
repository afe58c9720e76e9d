import { computed, type Signal, signal, type WritableSignal } from '@angular/core';
import { BLANK, type EntityId, type RowState } from './row-state';
import { type Status, statusOf } from './status';
import { type Fields, sameFields } from './values';

/** The type of an entity's `id` field, or any id if it has none. */
export type IdOf<Entity> = Entity extends { readonly id: infer Id extends EntityId }
  ? Id
  : EntityId;

/** A handle on one row. Track it by `key` and pass it to the row's component. */
export interface Row<Entity, Id extends EntityId = IdOf<Entity>> {
  /** Never changes, not even when a created row gets its server id. */
  readonly key: number;
  /** A temporary string until a created row's server id arrives. Operations accept either. */
  readonly id: Signal<Id>;
  /** Keeps its last value after the row is removed, for a view that is still leaving. */
  readonly entity: Signal<Entity>;
  readonly status: Signal<Status>;
}

/** Whether a value is the temporary id of a draft, from any store or page. */
export function isTemporaryId(value: unknown): boolean {
  // The tilde rules out nearly all text, and costs far less than the pattern.
  return typeof value === 'string' && value[12] === '~' && /^draft-[a-z\d]{6}~\d+$/.test(value);
}

export interface DraftIds {
  /** Stays an alias of the row after its server id arrives. */
  readonly temporaryId: string;
  /** An id that the draft came with, but that was another row's. It is sent, and not shown. */
  readonly givenId: unknown;
}

/** Hears when one row's shown value changes. Those of a row form a chain, so no edit asks every view. */
export interface Follower {
  previous: Follower | undefined;
  next: Follower | undefined;
  onChange(follower: this): void;
}

interface RowSignals {
  state?: WritableSignal<RowState>;
  id?: WritableSignal<EntityId>;
  view?: WritableSignal<Fields | undefined>;
  entity?: WritableSignal<Fields>;
  status?: Signal<Status>;
  byOperation?: Map<string, Signal<Status>>;
}

/** A row of the table, which alone changes it. Each signal is made on first read, so rows off screen stay small. */
export class TableRow implements Row<Fields, EntityId> {
  state: RowState = BLANK;
  view: Fields | undefined = undefined;
  /** Seam: the first of the row's followers. */
  follower: Follower | undefined = undefined;
  private lastView: Fields | undefined = undefined;
  private made: RowSignals | undefined = undefined;

  constructor(
    readonly key: number,
    public currentId: EntityId,
    private readonly isPaused: () => boolean,
    /** Set for a row that began under a temporary id. */
    readonly draft?: DraftIds,
  ) {}

  /** False while the row has only its temporary id. */
  get hasServerId(): boolean {
    return this.currentId !== this.draft?.temporaryId;
  }

  get id(): Signal<EntityId> {
    // Readers by id depend on this one, and must also wake when the row leaves the table.
    return (this.signals.id ??= signal(this.currentId, { equal: () => false }));
  }

  get entity(): Signal<Fields> {
    return (this.signals.entity ??= signal(this.lastView as Fields));
  }

  get status(): Signal<Status> {
    return (this.signals.status ??= this.deriveStatus());
  }

  /** Unlike `entity`, this is undefined while the row is off screen. */
  trackView(): Fields | undefined {
    return (this.signals.view ??= signal(this.view))();
  }

  statusOf(operation: string): Status {
    const known = (this.signals.byOperation ??= new Map<string, Signal<Status>>());
    const status = known.get(operation) ?? this.deriveStatus(operation);
    known.set(operation, status);
    return status();
  }

  set(state: RowState, view: Fields | undefined): void {
    const { made } = this;
    this.state = state;
    made?.state?.set(state);
    if (view === this.view || (view && this.view && sameFields(view, this.view))) return;
    this.view = view;
    made?.view?.set(view);
    if (!view) return;
    this.lastView = view;
    made?.entity?.set(view);
  }

  setId(id: EntityId): void {
    this.currentId = id;
    this.made?.id?.set(id);
  }

  private get signals(): RowSignals {
    return (this.made ??= {});
  }

  private deriveStatus(operation?: string): Signal<Status> {
    const state = (this.signals.state ??= signal(this.state));
    return computed(() => statusOf(state(), this.isPaused, operation), { equal: sameFields });
  }
}
