/** An item's place in the queue, by which it is removed. */
export interface Place<T> {
  readonly item: T;
  readonly line: Line<T>;
  ahead?: Place<T>;
  behind?: Place<T>;
}

interface Line<T> {
  readonly priority: number;
  first?: Place<T>;
  last?: Place<T>;
}

/** One linked list for each priority in use, so that no step visits the waiting items. */
export class PriorityQueue<T> {
  size = 0;
  /** Highest priority first; none is empty. */
  readonly #lines: Line<T>[] = [];

  get next(): Place<T> | undefined {
    return this.#lines[0]?.first;
  }

  get lowest(): Readonly<Line<T>> | undefined {
    return this.#lines.at(-1);
  }

  add(item: T, priority: number): Place<T> {
    const index = this.#indexOf(priority);
    if (this.#lines[index]?.priority !== priority) this.#lines.splice(index, 0, { priority });
    const line = this.#lines[index];
    const place: Place<T> = { item, line, ahead: line.last, behind: undefined };
    if (line.last) line.last.behind = place;
    else line.first = place;
    line.last = place;
    this.size++;
    return place;
  }

  remove({ line, ahead, behind }: Place<T>): void {
    if (ahead) ahead.behind = behind;
    else line.first = behind;
    if (behind) behind.ahead = ahead;
    else line.last = ahead;
    if (!line.first) this.#lines.splice(this.#indexOf(line.priority), 1);
    this.size--;
  }

  #indexOf(priority: number): number {
    let low = 0;
    for (let high = this.#lines.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.#lines[middle].priority > priority) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
