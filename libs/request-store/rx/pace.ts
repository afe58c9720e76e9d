/** Works out when work may start under a rate, a gap and a hold. */
export class Pace {
  /** The last `limit` starts, as a ring. */
  readonly #starts: number[] = [];
  #count = 0;
  #notBefore = 0;
  #lastNow = 0;
  #setBack = 0;
  readonly #rate: { readonly limit: number; readonly per: number } | undefined;
  readonly #gap: number;

  constructor(rate: { readonly limit: number; readonly per: number } | undefined, gap: number) {
    this.#rate = rate;
    this.#gap = gap;
  }

  /** The wall clock, which every kind of fake timer moves, kept from going backwards. */
  now(): number {
    this.#setBack += Math.max(0, this.#lastNow - Date.now() - this.#setBack);
    return (this.#lastNow = Date.now() + this.#setBack);
  }

  start(now: number): void {
    if (this.#rate) this.#starts[this.#count++ % this.#rate.limit] = now;
    this.#notBefore = now + this.#gap;
  }

  holdFor(milliseconds: number): void {
    this.#notBefore = Math.max(this.#notBefore, this.now() + milliseconds);
  }

  /** Milliseconds until a start that has `ahead` others before it. */
  wait(now: number, ahead: number): number {
    const first = Math.max(0, this.#notBefore - now);
    const byGap = first + ahead * this.#gap;
    if (!this.#rate) return byGap;
    const { limit, per } = this.#rate;
    const freedAt = (this.#starts[(this.#count + ahead) % limit] ?? -Infinity) + per;
    return Math.max(byGap, Math.max(first, freedAt - now) + Math.floor(ahead / limit) * per);
  }
}
