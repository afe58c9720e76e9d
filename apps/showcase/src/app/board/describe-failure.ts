import { describeError, isTimeout } from '../describe-error';

const headlines: Record<string, string> = { move: 'Not moved.', refresh: 'May be out of date.' };

/** A write that waited for a failed create has that create's error as its `cause`. */
export function lacksColumn(error: unknown): boolean {
  return error instanceof Error && 'cause' in error;
}

/** What failed on the board and why, for the user. */
export function describeFailure(error: unknown, operation = ''): string {
  // With no answer, the server may have the change after all.
  const headline = isTimeout(error) ? 'Not confirmed.' : (headlines[operation] ?? 'Not saved.');
  const reason = lacksColumn(error) ? 'The column must be saved first.' : describeError(error);
  return `${headline} ${reason}`;
}
