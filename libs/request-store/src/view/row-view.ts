import { computed, type Signal } from '@angular/core';
import {
  createWatch,
  type ReactiveNode,
  SIGNAL,
  type Watch,
} from '@angular/core/primitives/signals';
import { Revision } from '../rows/revision';
import type { Follower, TableRow } from '../rows/row';
import type { Table } from '../rows/table';
import { areSameItems, type Fields } from '../rows/values';

export interface ViewOptions<Entity> {
  /** Whether a row belongs. It may read signals. */
  readonly where?: (entity: Entity) => boolean;
  /** The order, as for `Array.sort`. Equal rows keep the order of the source. It may read signals. */
  readonly compare?: (a: Entity, b: Entity) => number;
}

/** A row of the source, with the value by which it was last filtered and placed. */
interface Slot extends Follower {
  readonly row: TableRow;
  entity: Fields | undefined;
  /** Its place in the source, or -1 once it has left that. */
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

const followed = new WeakSet<Table>();

/** One subscription serves all the views of a table. */
function tellFollowers(table: Table): void {
  if (followed.has(table)) return;
  followed.add(table);
  table.changed$.subscribe(({ row, viewBefore }) => {
    if (row.view === viewBefore) return;
    for (let follower = row.follower; follower; follower = follower.next)
      follower.onChange(follower);
  });
}

function release(slot: Slot): void {
  slot.index = -1;
  slot.watch?.destroy();
  if (slot.next) slot.next.previous = slot.previous;
  if (slot.previous) slot.previous.next = slot.next;
  else slot.row.follower = slot.next;
}

/**
 * A source's rows, filtered and sorted. A row's change is worked in at once, so that one which moves
 * nothing wakes nobody. That happens outside any `computed`, so watches follow what the callbacks read.
 */
export class RowView {
  readonly rows: Signal<readonly TableRow[]>;
  readonly #options: ViewOptions<Fields>;
  readonly #revision = new Revision();
  #isDestroyed = false;
  readonly #slots = new Map<TableRow, Slot>();
  #sorted: Slot[] = [];
  /** The rows of `#sorted`, kept beside it because a plain copy is many times faster than a map. */
  #rows: TableRow[] = [];
  #source: readonly TableRow[] | undefined;
  #watches: Watch[] = [];
  #moves = 0;

  constructor(table: Table, source: Signal<readonly TableRow[]>, options: ViewOptions<Fields>) {
    tellFollowers(table);
    this.#options = options;
    this.rows = computed(
      () => {
        const rows = source();
        this.#revision.track();
        this.#moves = 0;
        if (rows !== this.#source && !this.#isDestroyed) this.#adopt(rows);
        return this.#rows.slice();
      },
      { equal: areSameItems },
    );
  }

  destroy(): void {
    this.#isDestroyed = true;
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
    this.#slots.forEach(release);
    this.#slots.clear();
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
    const slots = this.#slots;
    const added: Slot[] = [];
    for (const slot of slots.values()) slot.index = -1;
    source.forEach((row, index) => {
      let slot = slots.get(row);
      if (!slot) added.push((slot = this.#follow(row)));
      slot.index = index;
    });
    for (const slot of slots.values()) {
      if (slot.index >= 0) continue;
      release(slot);
      slots.delete(slot.row);
    }
    // Stays unset if a callback throws, so that the next change tries again.
    this.#source = undefined;
    const watch = createWatch(
      () => {
        for (const slot of added) this.#filter(slot);
        // Nearly in order already, which the sort makes use of.
        const kept = this.#sorted.filter(({ index }) => index >= 0);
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

  #follow(row: TableRow): Slot {
    const slot: Slot = {
      previous: undefined,
      next: row.follower,
      onChange: this.#change,
      row,
      entity: undefined,
      index: 0,
      isIn: false,
      place: 0,
      watch: undefined,
    };
    if (row.follower) row.follower.previous = slot;
    this.#slots.set(row, slot);
    return (row.follower = slot);
  }

  readonly #change = (slot: Slot): void => {
    // A callback of an earlier follower may have read this view, and so released the slot.
    if (slot.index < 0) return;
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
  };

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
