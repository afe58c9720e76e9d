import { signal, untracked, type WritableSignal } from '@angular/core';
import { ɵequal as equal } from 'request-store/rx';
import { type Blanks, completed, toContent, toValue } from './model-values';
import { Shape } from './shape';

type Fields = Readonly<Record<string, unknown>>;

/** A signal form's model, field by field. It tells what the form or the app sets from what the row brings. */
export class FormModel {
  readonly shape = new Shape();
  /** For Angular's `form()`. */
  readonly signal: WritableSignal<Fields> = signal({});
  readonly #set = this.signal.set;
  /** By field: the value that its content was made of. */
  readonly #originals = new Map<string, unknown>();
  readonly #blanks: Blanks;

  constructor(blanks: Blanks, onSet: (keys: string[]) => void) {
    this.#blanks = blanks;
    // Every field's `value.set` ends here, so an edit is known at once, and not an effect later.
    this.signal.set = (next) =>
      untracked(() => {
        const before = this.signal();
        this.#set(completed(next, this.shape, blanks) as Fields);
        onSet(Object.keys(next).filter((key) => next[key] !== before[key]));
      });
    this.signal.update = (change) => this.signal.set(change(untracked(this.signal)));
  }

  keys(): string[] {
    return Object.keys(this.signal());
  }

  read(key: string, content = this.signal()[key]): unknown {
    return toValue(content, this.#originals.get(key));
  }

  /** True if the content has changed. */
  write(key: string, value: unknown): boolean {
    const before = this.signal()[key];
    const content = toContent(value, this.shape.children.get(key), before, this.#blanks);
    this.#originals.set(key, value);
    const hasChanged = !equal(content, before);
    // Equal items may stand for other ones now.
    if (hasChanged || (typeof content === 'object' && content))
      this.#set({ ...this.signal(), [key]: content });
    return hasChanged;
  }

  /** Gives a field the blanks that its shape now asks for. */
  refill(key: string): void {
    const value = this.read(key);
    const before = this.signal()[key];
    if (!equal(toContent(value, this.shape.children.get(key), before, this.#blanks), before))
      this.write(key, value);
  }
}
