import { type AbstractControl, FormArray, type FormGroup, type ValidatorFn } from '@angular/forms';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import type { Message } from './edit/field-status';
import { childrenOf } from './reactive-values';

interface Blame {
  readonly texts: string[];
  /** The content that they are about. */
  readonly content: unknown;
}

/** Keeps the server's messages on a reactive form's controls, as the error `server`. */
export class ServerErrors {
  readonly #form: FormGroup;
  #blames = new Map<AbstractControl, Blame>();

  /** A validator, since Angular wipes errors that were only set whenever it validates. */
  readonly #validator: ValidatorFn = (control) => {
    const blame = this.#blames.get(control);
    return blame && equal(control.getRawValue(), blame.content) ? { server: blame.texts } : null;
  };

  constructor(form: FormGroup) {
    this.#form = form;
  }

  show(messages: readonly Message[]): void {
    const before = this.#blames;
    this.#blames = new Map();
    for (const message of messages) {
      for (const control of this.#controlsOf(message)) {
        const blame = this.#blames.get(control) ?? {
          texts: [],
          content: copy(control.getRawValue()),
        };
        blame.texts.push(message.text);
        this.#blames.set(control, blame);
      }
    }
    for (const control of new Set([...before.keys(), ...this.#blames.keys()])) this.#apply(control);
  }

  /** The deepest control on a message's path, and the array that holds it, which is the field. */
  #controlsOf({ path }: Message): Set<AbstractControl> {
    const chain: AbstractControl[] = [this.#form];
    for (const key of path) {
      const named = childrenOf(chain[chain.length - 1]).find(([name]) => name === key);
      if (!named) break;
      chain.push(named[1]);
    }
    const deepest = chain[chain.length - 1];
    return new Set([deepest, chain.find((control) => control instanceof FormArray) ?? deepest]);
  }

  #apply(control: AbstractControl): void {
    const own = this.#validator(control);
    if (own) control.addValidators(this.#validator);
    else control.removeValidators(this.#validator);
    const { server: shown, ...others } = control.errors ?? {};
    if (control.disabled || equal(shown, own?.['server'])) return;
    if (own) control.markAsTouched();
    control.setErrors(own || Object.keys(others).length ? { ...others, ...own } : null);
  }
}
