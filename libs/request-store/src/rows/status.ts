import { ANY, markOf, SENT, WRITE } from './marks';
import { isDraft, type RowState } from './row-state';
import { isWrite, ofOperation, type Progress } from './work';
import { first, last } from './work-tree';

export type Phase = 'idle' | 'queued' | 'running' | 'retrying' | 'paused' | 'succeeded' | 'failed';

/** Where a row, one of its operations, or the list stands. */
export interface Status {
  readonly phase: Phase;
  /** True from dispatch until all the work has settled. */
  readonly isLoading: boolean;
  /** The work has settled and succeeded. */
  readonly isLoaded: boolean;
  /** A failure is on record. It stays there while other work runs. */
  readonly hasError: boolean;
  readonly error: unknown;
  /** The operation that is running; at rest, the one that failed or last succeeded. */
  readonly operation: string | undefined;
  /** The operation that `error` comes from. */
  readonly failedOperation: string | undefined;
  /** It has been loading for longer than `slowAfter`: time to show a spinner. */
  readonly isSlow: boolean;
  /** The server may hold something else, and no read has settled the doubt yet. */
  readonly isStale: boolean;
  /** The server has not confirmed the row's create. */
  readonly isDraft: boolean;
  /** What the running request last passed to `reportProgress`. */
  readonly progress: Progress | undefined;
  /** Lists only: the rows and the total belong to the current query and page, not to the one before. */
  readonly hasAnswer?: boolean;
}

export const IDLE: Status = {
  phase: 'idle',
  isLoading: false,
  isLoaded: false,
  hasError: false,
  error: undefined,
  operation: undefined,
  failedOperation: undefined,
  isSlow: false,
  isStale: false,
  isDraft: false,
  progress: undefined,
};

/** The status of the whole row, or of one operation on it. */
export function statusOf(state: RowState, isPaused: () => boolean, operation?: string): Status {
  const { pending, failures } = state;
  const test = operation === undefined ? undefined : ofOperation(operation);
  const marks = operation === undefined ? ANY : markOf(operation);
  const active = first(pending, SENT, test) ?? first(pending, marks, test);
  // A lost edit matters more than a failed read.
  const failure = (test ? undefined : last(failures, WRITE)) ?? last(failures, marks, test);
  const succeeded =
    operation === undefined
      ? state.succeeded.at(-1)
      : state.succeeded.find((name) => name === operation);
  // Asked last, so that only rows with a waiting write depend on the pause.
  const isHeld = active && active.phase !== 'running' && isWrite(active) && isPaused();
  const phase =
    (isHeld ? 'paused' : active?.phase) ?? (failure ? 'failed' : succeeded ? 'succeeded' : 'idle');
  return {
    phase,
    isLoading: !!active,
    isLoaded: phase === 'succeeded',
    hasError: !!failure,
    error: failure?.error,
    operation: (active ?? failure)?.operation ?? succeeded,
    failedOperation: failure?.operation,
    isSlow: !!active && state.isSlow,
    isStale: state.staleAt > 0,
    isDraft: isDraft(state),
    progress: active?.progress,
  };
}
