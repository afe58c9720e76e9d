import { type AbstractControl, FormControl, FormGroup, type ValidatorFn } from '@angular/forms';
import type { Outcome, ɵRowWrite as RowWrite, ɵRowWrites as RowWrites } from 'request-store';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import { failureOn, messagesOf, pendingOn, sets } from './field-status';
import { isSame, type Path, valueAt } from './paths';

interface Sent {
  readonly value: unknown;
  outcome?: Outcome['kind'];
}

interface Refusal {
  readonly order: number;
  readonly value: unknown;
  readonly messages: readonly string[];
}

/** The controls of a form that each stand for a field. An array is one field. */
export function controlsOf(control: AbstractControl, path: Path = []): [AbstractControl, Path][] {
  return control instanceof FormGroup
    ? Object.entries(control.controls).flatMap(([key, child]) => controlsOf(child, [...path, key]))
    : [[control, path]];
}

/**
 * One control of a form, and how it stands to its field. It goes by values, because `dirty` stays
 * on after a value is set back, and misses `setValue` and `push`.
 */
export class FormField {
  /** The control's value when it last agreed with the row. */
  #base: unknown;
  #seen: unknown;
  /** The form's own write, until it has succeeded or its failure is off the record. */
  #sent?: Sent;
  #refusal?: Refusal;

  /** A validator, since Angular wipes errors that were only set whenever it validates. */
  readonly #validator: ValidatorFn = () => {
    const refusal = this.#refusal;
    const applies = refusal?.messages.length && isSame(this.value, refusal.value);
    return applies ? { server: refusal.messages } : null;
  };

  constructor(
    readonly control: AbstractControl,
    readonly path: Path,
  ) {
    this.#base = this.#seen = copy(this.value);
    control.addValidators(this.#validator);
  }

  get value(): unknown {
    return this.control.getRawValue();
  }

  /** The form's write of this field did not succeed, and its failure is on record. */
  get hasFailed(): boolean {
    return !!this.#sent?.outcome;
  }

  get isBlamed(): boolean {
    return !!this.#refusal?.messages.length;
  }

  get isValid(): boolean {
    const { errors, invalid } = this.control;
    return !invalid || Object.keys(errors ?? {}).join() === 'server';
  }

  isChanged(row: RowWrites | undefined): boolean {
    if (this.control.disabled) return false;
    if (this.hasFailed) return !isSame(this.value, valueAt(row?.confirmed, this.path));
    return !isSame(this.value, this.#sent ? this.#sent.value : this.#base);
  }

  /** Whether the value has been edited since this was last asked. */
  takeEdit(): boolean {
    const seen = this.#seen;
    this.#seen = copy(this.value);
    return !equal(seen, this.#seen);
  }

  /** Returns the function to call with the outcome. */
  send(): (outcome: Outcome) => void {
    const sent: Sent = (this.#sent = { value: copy(this.value) });
    return ({ kind }) => (sent.outcome = kind);
  }

  /** Forgets the user's edit. */
  reset(row: RowWrites | undefined): void {
    this.#sent = this.#refusal = undefined;
    this.#write(this.#valueIn(row));
    this.control.markAsUntouched();
  }

  /** Takes the row's value, unless the user has one of their own. */
  follow(row: RowWrites): void {
    const value = this.#valueIn(row);
    const isAtRest = !pendingOn(row, this.path) && !failureOn(row, this.path);
    const sent = this.#sent;
    if (sent) {
      const isSaved = sent.outcome === 'succeeded';
      if (!isSaved && !(sent.outcome && isAtRest)) return;
      this.#base = isSaved ? sent.value : copy(value);
      this.#sent = undefined;
    }
    // With `updateOn`, Angular keeps typed text from the control, and has no public sign of that.
    if ((this.control as { _pendingChange?: boolean })._pendingChange) return;
    if (isSame(this.value, value)) {
      if (isAtRest || isSame(this.value, this.#base)) this.#agree();
    } else if (isSame(this.value, this.#base)) this.#write(value);
  }

  /** Puts the server's messages on the control, but for those of the failures in `muted`. */
  showMessages(row: RowWrites | undefined, muted: ReadonlySet<number>): void {
    const failed = failureOn(row, this.path);
    if (!row || !failed || muted.has(failed.order)) this.#refusal = undefined;
    else if (failed.order !== this.#refusal?.order) this.#refusal = this.#refusalOf(failed, row);

    const { server: shown, ...others } = this.control.errors ?? {};
    const own = this.#validator(this.control);
    if (this.control.disabled || equal(shown, own?.['server'])) return;
    if (own) this.control.markAsTouched();
    this.control.setErrors(own || Object.keys(others).length ? { ...others, ...own } : null);
  }

  destroy(): void {
    this.showMessages(undefined, new Set());
    this.control.removeValidators(this.#validator);
  }

  #refusalOf(failed: RowWrite, row: RowWrites): Refusal {
    const isSet = !failed.isDeep && sets(failed, this.path, row);
    const own = this.#sent ? this.#sent.value : valueAt(failed.changes, this.path);
    const value = this.#sent || isSet || own !== undefined ? own : copy(this.value);
    return { order: failed.order, value, messages: messagesOf(failed, this.path) };
  }

  #valueIn(row: RowWrites | undefined): unknown {
    const { control } = this;
    const value = valueAt(row?.entity, this.path);
    return (
      value ?? (control instanceof FormControl && value !== null ? control.defaultValue : null)
    );
  }

  #write(value: unknown): void {
    if (value === null && !(this.control instanceof FormControl)) this.control.reset();
    else this.control.patchValue(copy(value));
    this.#agree();
  }

  #agree(): void {
    this.#base = this.#seen = copy(this.value);
    if (this.control.dirty) this.control.markAsPristine();
  }
}
