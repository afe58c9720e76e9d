import { HttpErrorResponse } from '@angular/common/http';
import { isTimeout } from '../describe-error';

/** Nothing answered, or only a proxy that could not reach the server either. */
export function isUnanswered(error: unknown): boolean {
  if (error instanceof HttpErrorResponse) return [0, 502, 504].includes(error.status);
  return isTimeout(error);
}
