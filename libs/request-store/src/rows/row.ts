import { computed, type Signal, signal, type WritableSignal } from '@angular/core';
import { BLANK, type EntityId, type Fields, type RowState } from './row-state';
import { type Status, statusOf } from './status';
import { sameFields } from './values';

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

interface RowSignals {
  readonly state: WritableSignal<RowState>;
  readonly id: WritableSignal<EntityId>;
  readonly view: WritableSignal<Fields | undefined>;
  entity?: Signal<Fields>;
  status?: Signal<Status>;
  byOperation?: Map<string, Signal<Status>>;
}

/** A row of the table. Its signals are made on first read, so rows off screen stay small. */
export class TableRow implements Row<Fields, EntityId> {
  state: RowState = BLANK;
  view: Fields | undefined = undefined;
  /** Stays an alias of the row after its server id arrives. */
  temporaryId: string | undefined = undefined;
  /** An id that the draft came with, but that was another row's. It is sent, and not shown. */
  draftId: unknown = undefined;
  private lastView: Fields | undefined = undefined;
  private madeSignals: RowSignals | undefined = undefined;

  constructor(
    readonly key: number,
    public currentId: EntityId,
    private readonly isPaused: () => boolean,
  ) {}

  get id(): Signal<EntityId> {
    return this.signals.id;
  }

  get entity(): Signal<Fields> {
    return (this.signals.entity ??= computed(
      () => (this.signals.view() ?? this.lastView) as Fields,
    ));
  }

  get status(): Signal<Status> {
    return (this.signals.status ??= this.deriveStatus());
  }

  get signals(): RowSignals {
    return (this.madeSignals ??= {
      state: signal(this.state),
      // Readers by id depend on this one, and must also wake when the row leaves the table.
      id: signal(this.currentId, { equal: () => false }),
      view: signal(this.view),
    });
  }

  statusOf(operation: string): Status {
    const known = (this.signals.byOperation ??= new Map<string, Signal<Status>>());
    const status = known.get(operation) ?? this.deriveStatus(operation);
    known.set(operation, status);
    return status();
  }

  set(state: RowState, view: Fields | undefined): void {
    this.state = state;
    this.madeSignals?.state.set(state);
    if (view === this.view || (view && this.view && sameFields(view, this.view))) return;
    this.view = view;
    this.lastView = view ?? this.lastView;
    this.madeSignals?.view.set(view);
  }

  setId(id: EntityId): void {
    this.currentId = id;
    this.madeSignals?.id.set(id);
  }

  private deriveStatus(operation?: string): Signal<Status> {
    const { state } = this.signals;
    return computed(() => statusOf(state(), this.isPaused, operation), { equal: sameFields });
  }
}
