import { ɵdescribe as describe, ɵisLostAnswer as isLostAnswer } from 'request-store/rx';
import { PayloadError } from './payload';

export function httpStatus(error: unknown): unknown {
  return (error as { status?: unknown } | null | undefined)?.status;
}

/** Whether the server may have applied a write that ended with this error. */
export function leavesFateUnknown(error: unknown): boolean {
  return error instanceof PayloadError || isLostAnswer(error);
}

/** Whether the server says that it has no such thing. */
export function saysMissing(error: unknown): boolean {
  return httpStatus(error) === 404;
}

/** HttpClient reports a good status with a body that is not JSON as an HTTP error. */
export function explain(error: unknown): unknown {
  const status = httpStatus(error);
  if (typeof status !== 'number' || status < 200 || status > 299) return error;
  const body = (error as { error?: { text?: unknown } }).error;
  return new PayloadError(
    'JSON',
    body?.text ? describe(body.text) : `a body that is not JSON (${body})`,
    error,
  );
}
