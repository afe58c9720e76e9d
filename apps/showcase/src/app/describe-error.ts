import type { HttpErrorResponse } from '@angular/common/http';
import type { Problem } from '../../contract/problem';

export function isTimeout(error: unknown): boolean {
  // HttpClient's own timeout comes wrapped in a response.
  if (isHttpError(error)) return isTimeout(error.error);
  return error instanceof DOMException && error.name === 'TimeoutError';
}

/** By name, because an error that the outbox has restored keeps its fields but not its class. */
function isHttpError(error: unknown): error is HttpErrorResponse {
  return (error as Partial<Error> | undefined)?.name === 'HttpErrorResponse';
}

/** The server has turned the values down or lacks the row, so the same request cannot help. */
export function isRefusal(error: unknown): boolean {
  return isHttpError(error) && [400, 404, 409, 422].includes(error.status);
}

/** Why a request failed, in a sentence for the user. */
export function describeError(error: unknown): string {
  if (isTimeout(error)) return 'The server did not answer in time.';
  if (!isHttpError(error)) return 'Something unexpected went wrong.';
  if (error.status === 0) return 'The server cannot be reached. Check your connection.';
  const problem: Partial<Problem> | null = error.error;
  return typeof problem?.message === 'string' ? problem.message : 'The server ran into a problem.';
}
