const windowLength = 1000;

/** Admits so many requests in any one second. Refused ones do not count. */
export class RateLimiter {
  private admitted: number[] = [];

  /** A limit of 0 admits all. */
  admits(limit: number): boolean {
    if (limit === 0) return true;
    const now = performance.now();
    this.admitted = this.admitted.filter((time) => now - time < windowLength);
    if (this.admitted.length >= limit) return false;
    this.admitted.push(now);
    return true;
  }

  reset(): void {
    this.admitted = [];
  }
}
