/** How the server mistreats requests. Times are milliseconds, rates run from 0 to 1. */
export interface NetworkConditions {
  delay: number;
  /** The most that is added at random to the delay, so that requests overtake each other. */
  jitter: number;
  /** The share of requests that are answered 503 and not applied. */
  failureRate: number;
  /** The share of writes that are applied but never answered. */
  lostRate: number;
  /** The most requests in any second; the rest are answered 429. 0 is no limit. */
  rateLimit: number;
}

export const maxDelay = 3000;
export const maxJitter = 2000;
export const maxRateLimit = 20;

export const networkPresets = {
  Instant: { delay: 0, jitter: 0, failureRate: 0, lostRate: 0, rateLimit: 0 },
  Slow: { delay: 600, jitter: 600, failureRate: 0, lostRate: 0, rateLimit: 0 },
  Flaky: { delay: 800, jitter: 1200, failureRate: 0.3, lostRate: 0.1, rateLimit: 0 },
} satisfies Record<string, NetworkConditions>;

/** The server's own view of the requests since its last reset. */
export interface Traffic {
  inFlight: number;
  peakInFlight: number;
  /** Counts by route, such as `PATCH /api/products/:id`. */
  received: Record<string, number>;
  /** Counts by status, lost answers included. */
  answered: Record<number, number>;
}

/** Whether the server changes products by itself, as other users would. */
export interface Activity {
  isOn: boolean;
}
