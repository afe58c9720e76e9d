/** How the rows are put on the page. */
export type Layout = 'plain' | 'rows' | 'groups';

export const ROW_COUNT = 10_000;

/** What the page offers the runner, as `window.probe`. Each call throws on a wrong result. */
export interface Probe {
  /** Resolves to the number of row components that the edit refreshed. */
  editOne(): Promise<number>;
  editAll(): Promise<void>;
  check(): void;
}

declare global {
  interface Window {
    probe?: Probe;
  }
}
