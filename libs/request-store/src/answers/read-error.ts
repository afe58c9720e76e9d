import {
  ɵdescribe as describe,
  ɵisLostAnswer as isLostAnswer,
  ɵretryAfter as retryAfter,
} from 'request-store/rx';
import { PayloadError } from './payload';

function httpStatus(error: unknown): unknown {
  return (error as { status?: unknown } | null | undefined)?.status;
}

/** Whether the server may have applied a write that ended with this error. */
export function leavesFateUnknown(error: unknown): boolean {
  const status = httpStatus(error) as number;
  // A server can fail after its commit, and a proxy after the server's answer.
  const isTurnedAway = status === 501 || (status === 503 && retryAfter(error) !== undefined);
  return error instanceof PayloadError || isLostAnswer(error) || (status >= 500 && !isTurnedAway);
}

/** Whether the network failed, so that the server has not judged the request at all. */
export const wasLostOnTheWay = isLostAnswer;

export function isUnauthorized(error: unknown): boolean {
  return httpStatus(error) === 401;
}

/** Whether the server has judged a write and refused it. */
export function isRefusal(error: unknown): boolean {
  const status = httpStatus(error) as number;
  return status >= 400 && status < 500;
}

/** Whether the server has found fault with the values that a write sent. */
export function saysInvalid(error: unknown): boolean {
  return httpStatus(error) === 400 || httpStatus(error) === 422;
}

export function isNamed(error: unknown, name: 'ConflictError' | 'DraftError'): boolean {
  return (error as Error | undefined)?.name === name;
}

/** Whether a write has failed over some of its fields, so that the others may be saved without them. */
export function isVerdictOnFields(error: unknown): boolean {
  return (
    saysInvalid(error) ||
    httpStatus(error) === 409 ||
    isNamed(error, 'ConflictError') ||
    isNamed(error, 'DraftError')
  );
}

/** Whether the server says that it has no such thing. */
export function saysMissing(error: unknown): boolean {
  return httpStatus(error) === 404 || httpStatus(error) === 410;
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
