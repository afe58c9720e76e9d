import { signal, type WritableSignal } from '@angular/core';
import type { Outcome } from '../calls/outcome';
import type { BulkProgress, BulkResult } from './bulk';

/** Collects the outcomes of a bulk. */
export class Tally {
  readonly progress: WritableSignal<BulkProgress>;
  readonly result: Promise<BulkResult<unknown, unknown>>;
  readonly #outcomes: Outcome[];
  readonly #counts = { total: 0, settled: 0, succeeded: 0, failed: 0 };
  #resolve!: (result: BulkResult<unknown, unknown>) => void;
  readonly #inputs: readonly unknown[];

  constructor(inputs: readonly unknown[]) {
    this.#inputs = inputs;
    this.#outcomes = new Array<Outcome>(inputs.length);
    this.#counts.total = inputs.length;
    this.progress = signal(Object.assign({}, this.#counts));
    this.result = new Promise((resolve) => (this.#resolve = resolve));
  }

  get isDone(): boolean {
    return this.#counts.settled === this.#counts.total;
  }

  record(index: number, outcome: Outcome): void {
    this.#outcomes[index] = outcome;
    this.#counts.settled++;
    if (outcome.kind === 'succeeded' || outcome.kind === 'failed') this.#counts[outcome.kind]++;
    this.progress.set(Object.assign({}, this.#counts));
  }

  failures(): { index: number; error: unknown }[] {
    return this.#outcomes.flatMap((outcome, index) =>
      outcome.kind === 'failed' ? { index, error: outcome.error } : [],
    );
  }

  finish(isInDoubt: (index: number) => boolean): void {
    const [inputs, outcomes] = [this.#inputs, this.#outcomes];
    const inDoubt = inputs.filter((_, index) => isInDoubt(index));
    this.#resolve({
      outcomes,
      succeeded: inputs.filter((_, index) => outcomes[index].kind === 'succeeded'),
      failed: this.failures().map(({ index, error }) => ({ input: inputs[index], error })),
      ...(inDoubt.length && { inDoubt }),
    });
  }
}
