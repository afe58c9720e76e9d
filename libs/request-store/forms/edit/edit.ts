import type { ɵRowWrites as RowWrites, ɵSaved as Saved } from 'request-store';
import { ɵcopy as copy } from 'request-store/rx';
import { isInConflict, isOnRecord } from './field-status';
import { isSame, keyOf, overlap, type Path, valueAt } from './paths';
import { changedPaths, graft, rebase } from './rebase';
import type { ShownRow } from './shown-row';

/** One field of an edit. It holds no change while `value` is the same as `from`. */
export interface FieldEdit {
  readonly path: Path;
  /** What the control showed when the user began. */
  readonly from: unknown;
  /** What the user has made of it. */
  readonly value: unknown;
  /** What the server held then, as far as the user could know. Their own saves move it on. */
  readonly base: unknown;
}

export function isChanged({ from, value }: FieldEdit): boolean {
  return changedPaths(from, value).length > 0;
}

/** What one binding shows of one row, and what the user has changed there and not sent yet. */
export class Edit {
  /** One of the row's writes has succeeded. */
  hasSaved = false;
  readonly #fields = new Map<string, FieldEdit>();
  /** Changes that are in the store's hands, and come back if it drops them unsaved. */
  readonly #sent = new Map<string, FieldEdit>();

  get(path: Path): FieldEdit | undefined {
    return this.#fields.get(keyOf(path));
  }

  put(field: FieldEdit): void {
    this.#fields.set(keyOf(field.path), field);
  }

  unsent(): FieldEdit[] {
    return [...this.#fields.values()].filter(isChanged);
  }

  /** Brings a field up to date with its row, but for what the user has changed. Gives what to show. */
  follow(path: Path, row: ShownRow | undefined, initial: unknown): unknown {
    let field = this.get(path) ?? { path, from: initial, value: initial, base: undefined };
    const sent = this.#sent.get(keyOf(path));
    if (sent && !(row && isOnRecord(row, path))) {
      this.#sent.delete(keyOf(path));
      field = { ...sent, value: field.value };
    }
    if (row?.shown) {
      const now = valueAt(row.shown, path);
      const next = rebase(field.from, field.value, now);
      const own = changedPaths(field.from, field.value).filter(
        (below) => !isSame(valueAt(next, below), valueAt(now, below)),
      );
      field = {
        path,
        from: graft(now, field.from, own),
        value: graft(now, field.value, own),
        base: graft(valueAt(row.base, path), field.base, own),
      };
    }
    this.put(field);
    return isChanged(field) ? field.value : field.from;
  }

  change(path: Path, value: unknown): void {
    const { from, base } = this.get(path) ?? {};
    this.put({ path, from, base, value: copy(value ?? null) });
  }

  /** The store has taken a field's change. With `before`, it comes back if it is dropped unsaved. */
  hand(path: Path, before?: Pick<FieldEdit, 'from'>): void {
    const field = this.get(path);
    if (!field) return;
    if (before) this.#sent.set(keyOf(path), { ...field, ...before });
    this.put({ ...field, from: field.value });
  }

  /** Forgets the changes at these paths, and within them. */
  drop(paths: readonly Path[]): void {
    for (const fields of [this.#fields, this.#sent]) {
      for (const [key, field] of fields)
        if (paths.some((path) => overlap(path, field.path))) fields.delete(key);
    }
  }

  /** Hears that one of the row's writes has settled, whoever in this app dispatched it. */
  settled(row: RowWrites, saved: Saved | undefined): void {
    this.hasSaved ||= !!saved;
    for (const [key, { path }] of this.#sent) {
      // Dropping a conflict means taking theirs, so mine must not come back.
      const isConflict = row.failed.some((failed) => isInConflict(failed, path));
      if (isConflict || (saved && !isOnRecord(row, path))) this.#sent.delete(key);
    }
    if (!saved) return;
    // I save "a" and type on. The server answers "A", which is no edit of somebody else's.
    for (const fields of [this.#fields, this.#sent]) {
      for (const [key, field] of fields) {
        if (!Object.hasOwn(saved.after, field.path[0])) continue;
        const [before, after] = [saved.before, saved.after].map((one) => valueAt(one, field.path));
        const base = isSame(after, field.from) ? after : rebase(before, after, field.base);
        fields.set(key, { ...field, base });
      }
    }
  }
}
