/** Draws choices from one number, digit by digit, so that a shrunk number means the first options. */
export class Dice {
  constructor(private rest: number) {}

  below(count: number): number {
    const digit = this.rest % count;
    this.rest = Math.floor(this.rest / count);
    return digit;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length || 1)];
  }
}
