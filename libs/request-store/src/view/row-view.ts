import { computed, type Signal } from '@angular/core';
import {
  createWatch,
  type ReactiveNode,
  SIGNAL,
  type Watch,
} from '@angular/core/primitives/signals';
import type { Observable } from 'rxjs';
import { Revision } from '../rows/revision';
import type { TableRow } from '../rows/row';
import type { RowChange } from '../rows/table';
import { areSameItems, type Fields } from '../rows/values';

export interface ViewOptions<Entity> {
  /** Whether a row belongs. It may read signals. */
  readonly where?: (entity: Entity) => boolean;
  /** The order, as for `Array.sort`. Equal rows keep the order of the source. It may read signals. */
  readonly compare?: (a: Entity, b: Entity) => number;
}

/** A row of the source, with the value by which it was last filtered and placed. */
interface Slot {
  readonly row: TableRow;
  entity: Fields | undefined;
  index: number;
  isIn: boolean;
  /** Where it last was among the sorted rows. Other rows' moves may have shifted it since. */
  place: number;
  /** Follows the signals that the callbacks read for this row's last change. */
  watch: Watch | undefined;
}

/** Past so many moves or new batches of rows with no reader, starting afresh costs less. */
const MOST_STEPS = 1000;

function followsNothing(node: ReactiveNode): boolean {
  return 'producers' in node && !node.producers;
}

/**
 * A source's rows, filtered and sorted. A row's change is worked in at once, so that one which moves
 * nothing wakes nobody. That happens outside any `computed`, so watches follow what the callbacks read.
 */
export class RowView {
  readonly rows: Signal<readonly TableRow[]>;
  readonly #options: ViewOptions<Fields>;
  readonly #revision = new Revision();
  readonly #stop: () => void;
  #slots = new Map<TableRow, Slot>();
  #sorted: Slot[] = [];
  /** The rows of `#sorted`, kept beside it because a plain copy is many times faster than a map. */
  #rows: TableRow[] = [];
  #source: readonly TableRow[] | undefined;
  #watches: Watch[] = [];
  #moves = 0;

  constructor(
    source: Signal<readonly TableRow[]>,
    edited$: Observable<RowChange>,
    options: ViewOptions<Fields>,
  ) {
    this.#options = options;
    const subscription = edited$.subscribe(({ row, viewBefore }) => {
      if (row.view !== viewBefore) this.#change(row);
    });
    this.#stop = () => subscription.unsubscribe();
    this.rows = computed(
      () => {
        const rows = source();
        this.#revision.track();
        this.#moves = 0;
        if (rows !== this.#source && !subscription.closed) this.#adopt(rows);
        return this.#rows.slice();
      },
      { equal: areSameItems },
    );
  }

  destroy(): void {
    this.#stop();
    this.#forget();
    this.#rows = [];
    this.#revision.bump();
  }

  /** Has the next reader go through all rows. */
  readonly #outdate = (): void => {
    this.#source = undefined;
    this.#revision.bump();
  };

  #forget(): void {
    for (const watch of this.#watches.splice(0)) watch.destroy();
    for (const { watch } of this.#slots.values()) watch?.destroy();
    this.#slots = new Map();
    this.#sorted = [];
    this.#source = undefined;
  }

  readonly #order = (a: Slot, b: Slot): number =>
    this.#options.compare?.(a.entity as Fields, b.entity as Fields) || a.index - b.index;

  #filter(slot: Slot): void {
    const entity = (slot.entity = slot.row.view);
    slot.isIn = !!entity && (!this.#options.where || !!this.#options.where(entity));
  }

  /** Follows the source's rows, and calls `where` for the new ones. */
  #adopt(source: readonly TableRow[]): void {
    if (!this.#source || this.#watches.length > MOST_STEPS) this.#forget();
    const before = this.#slots;
    const slots = (this.#slots = new Map<TableRow, Slot>());
    // Stays unset if a callback throws, so that the next change tries again.
    this.#source = undefined;
    const watch = createWatch(
      () => {
        const added: Slot[] = [];
        source.forEach((row, index) => {
          const known = before.get(row);
          const slot = known ?? {
            row,
            entity: undefined,
            index,
            isIn: false,
            place: 0,
            watch: undefined,
          };
          slot.index = index;
          slots.set(row, slot);
          if (known) before.delete(row);
          else added.push(slot);
        });
        for (const slot of before.values()) slot.watch?.destroy();
        for (const slot of added) this.#filter(slot);
        // Nearly in order already, which the sort makes use of.
        const kept = this.#sorted.filter(({ row }) => slots.has(row));
        this.#sorted = kept.concat(added.filter(({ isIn }) => isIn)).sort(this.#order);
      },
      this.#outdate,
      false,
    );
    this.#watches.push(watch);
    watch.run();
    this.#rows = this.#sorted.map((slot, place) => ((slot.place = place), slot.row));
    this.#source = source;
  }

  #change(row: TableRow): void {
    const slot = this.#slots.get(row);
    if (!slot) return;
    if (!this.#source) return this.#revision.bump();
    const moves = this.#moves;
    slot.watch?.destroy();
    slot.watch = createWatch(() => this.#move(slot), this.#outdate, false);
    try {
      slot.watch.run();
    } catch {
      // The next reader meets the error again, and the store goes on.
      return this.#outdate();
    }
    // Most callbacks read no signal, and a watch for each edited row would only weigh on the heap.
    if (followsNothing(slot.watch[SIGNAL])) slot.watch = undefined;
    if (this.#moves > MOST_STEPS) this.#outdate();
    else if (this.#moves > moves) this.#revision.bump();
  }

  #move(slot: Slot): void {
    const sorted = this.#sorted;
    if (slot.isIn && sorted[slot.place] !== slot) slot.place = this.#placeFor(slot);
    // A `compare` that contradicts itself, or an entity changed in place, misleads the search.
    if (slot.isIn && sorted[slot.place] !== slot) slot.place = sorted.indexOf(slot);
    const from = slot.isIn ? slot.place : -1;
    this.#filter(slot);
    const fits = (a?: Slot, b?: Slot): boolean => !a || !b || this.#order(a, b) < 0;
    if (
      from < 0
        ? !slot.isIn
        : slot.isIn && fits(sorted[from - 1], slot) && fits(slot, sorted[from + 1])
    )
      return;
    this.#moves++;
    if (from >= 0) {
      sorted.splice(from, 1);
      this.#rows.splice(from, 1);
    }
    if (slot.isIn) {
      const to = (slot.place = this.#placeFor(slot));
      sorted.splice(to, 0, slot);
      this.#rows.splice(to, 0, slot.row);
    }
  }

  /** The first place whose row does not come before this one. */
  #placeFor(slot: Slot): number {
    let low = 0;
    for (let high = this.#sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      const other = this.#sorted[middle];
      if (other !== slot && this.#order(other, slot) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
