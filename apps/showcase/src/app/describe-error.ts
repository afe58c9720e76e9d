import { HttpErrorResponse } from '@angular/common/http';
import type { Problem } from '../../contract/problem';

export function isTimeout(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'TimeoutError';
}

/** Why a request failed, in a sentence for the user. */
export function describeError(error: unknown): string {
  if (isTimeout(error)) return 'The server did not answer in time.';
  if (!(error instanceof HttpErrorResponse)) return 'Something unexpected went wrong.';
  if (error.status === 0) return 'The server cannot be reached. Check your connection.';
  const problem: Partial<Problem> | null = error.error;
  return typeof problem?.message === 'string' ? problem.message : 'The server ran into a problem.';
}
