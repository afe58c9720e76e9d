import { demand, demandEqual } from '../violation';
import { differences, fieldOf, hasPlaceFor, type Parts } from './order';

/** The number of the guarantee that a form keeps. */
export const EDITS = 17;

interface Entry {
  readonly value: unknown;
  /** What the control showed before. */
  readonly from: unknown;
  /** `given up` was saved and then dropped, perhaps too late. It may reach the server or not. */
  state: 'typed' | 'saved' | 'applied' | 'given up';
}

/** The user's own record of what they have seen of one row and changed in it. */
export class Notebook {
  /** By part, oldest first. */
  readonly #entries = new Map<string, Entry[]>();
  readonly #seen = new Set<string>();
  /** The parts whose value on the server is somebody else's. */
  readonly #theirs = new Set<string>();
  /** What the user has chosen in a conflict, which may be more than they typed. */
  readonly #chosen: { readonly field: string; readonly mine: Parts }[] = [];

  get isBlank(): boolean {
    return !this.#entries.size;
  }

  see(parts: Parts): void {
    for (const [part, value] of parts) this.#seen.add(`${part}=${value}`);
  }

  edit(before: Parts, after: Parts): void {
    for (const part of differences(before, after)) {
      const entries = this.#entries.get(part) ?? [];
      const from = entries.at(-1)?.state === 'typed' ? entries.pop()?.from : before.get(part);
      if (after.get(part) !== from) entries.push({ value: after.get(part), from, state: 'typed' });
      this.#entries.set(part, entries);
    }
    // What was typed into a line goes with it.
    for (const part of this.#entries.keys()) if (!hasPlaceFor(after, part)) this.#drop(part, true);
  }

  /** What the user began from in a control whose change is not saved yet. */
  startOf(part: string): { readonly from: unknown } | undefined {
    const last = this.#entries.get(part)?.at(-1);
    return last?.state === 'typed' ? last : undefined;
  }

  save(): void {
    for (const entry of [...this.#entries.values()].flat())
      if (entry.state === 'typed') entry.state = 'saved';
  }

  discard(isPending: boolean): void {
    for (const part of this.#entries.keys()) this.#drop(part, isPending);
  }

  /** The user has dropped a failure that held these fields. */
  giveUp(fields: readonly string[]): void {
    for (const [part, entries] of this.#entries) {
      for (const entry of fields.includes(fieldOf(part)) ? entries : [])
        // The place of a line that is given up goes with it, though that was not saved yet.
        if (entry.state === 'saved' || (entry.state === 'typed' && part.includes('&')))
          entry.state = 'given up';
    }
  }

  choose(field: string, mine: Parts): void {
    this.#chosen.push({ field, mine });
  }

  theyChange(before: Parts, after: Parts): void {
    for (const part of differences(before, after)) this.#theirs.add(part);
  }

  /** The server has applied a write: it must hold nothing but what the user has saved. */
  checkWrite(before: Parts, after: Parts): void {
    for (const part of differences(before, after)) {
      const [value, entries] = [after.get(part), this.#entries.get(part) ?? []];
      const index = entries.findIndex((one) => one.state !== 'typed' && one.value === value);
      const isChosen = this.#chosen.some(
        ({ field, mine }) => field === fieldOf(part) && mine.get(part) === value,
      );
      // A line that the user has typed in comes back, if it was taken out meanwhile.
      const isTypedIn = value === true && this.#entries.get(`${part}.qty`)?.length;
      demand(
        index >= 0 || isChosen || isTypedIn,
        EDITS,
        `${part} became ${value}, which the user has not saved`,
      );
      // An older value must not come after this one.
      entries.splice(0, index);
      const old = before.get(part);
      const isUnseen = this.#theirs.delete(part) && !this.#seen.has(`${part}=${old}`);
      demand(!isUnseen, 16, `${part} was ${old}, which the user has never seen`);
    }
    for (const [part, entries] of this.#entries) {
      for (const entry of entries)
        if (entry.state === 'saved' && entry.value === after.get(part)) entry.state = 'applied';
    }
  }

  /** The changes that have yet to reach the server, and that the user has not dropped. */
  owed(): [part: string, value: unknown][] {
    return [...this.#entries].flatMap(([part, entries]) => {
      const last = this.#isUndone(part) ? undefined : entries.at(-1);
      return last?.state === 'typed' || last?.state === 'saved'
        ? [[part, last.value] as [string, unknown]]
        : [];
    });
  }

  checkScreen(shown: Parts): void {
    for (const [part, value] of this.owed())
      demandEqual(shown.get(part), value, EDITS, `the form's ${part}`);
  }

  /** At the end, the server has the user's last word on each part, unless somebody has changed it since. */
  checkEnd(stored: Parts): void {
    for (const [part, entries] of this.#entries) {
      const last = entries.at(-1);
      if (!last || last.state === 'given up' || this.#isUndone(part) || !hasPlaceFor(stored, part))
        continue;
      const isReplaced =
        this.#theirs.has(part) || this.#chosen.some(({ field }) => field === fieldOf(part));
      if (last.state !== 'applied' || !isReplaced)
        demandEqual(stored.get(part), last.value, EDITS, `the server's ${part}`);
    }
  }

  /** The user has gone from Tea to Chai and back, and Chai never arrived. So somebody's Mate stays. */
  #isUndone(part: string): boolean {
    const open = this.#entries.get(part)?.filter(({ state }) => state !== 'applied') ?? [];
    return this.#theirs.has(part) && open.length > 1 && open[0].from === open.at(-1)?.value;
  }

  #drop(part: string, mayArrive: boolean): void {
    const kept = (this.#entries.get(part) ?? []).filter(
      ({ state }) => state !== 'typed' && (mayArrive || state !== 'saved'),
    );
    for (const entry of kept) if (entry.state === 'saved') entry.state = 'given up';
    this.#entries.set(part, kept);
  }
}
