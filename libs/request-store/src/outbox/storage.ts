/** One thing in storage. Each change gives it the next revision of its box. */
export interface Stored {
  readonly key: string;
  readonly rev: number;
}

export interface Changes {
  readonly put: readonly Stored[];
  readonly remove: readonly string[];
}

/** One tab's way to one box. */
export interface Connection {
  /**
   * One transaction: reads what has changed after the revision `since`, in that order, and stores
   * what `decide` makes of it. It resolves once that has committed, and never hangs.
   */
  exchange(since: number, decide: (changed: Stored[]) => Changes): Promise<void>;
  close(): void;
}

/** Where an outbox keeps its data, shared by all the tabs of an app. */
export interface OutboxStorage {
  /** `onNews` says that another connection has changed the box, and no more than that. */
  connect(box: string, onNews: () => void): Connection;
}
