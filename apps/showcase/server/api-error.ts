import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { ZodType } from 'zod';
import type { Problem } from '../contract/problem';

export class ApiError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
    readonly errors?: Problem['errors'],
  ) {
    super(message);
  }
}

export function invalid(errors: Record<string, string>): ApiError {
  return new ApiError(422, Object.values(errors).join(' '), errors);
}

/** Returns the checked value, or throws a 422 that names each wrong field. */
export function validate<T>(schema: ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw invalid(
    Object.fromEntries(
      result.error.issues.map((issue) => [issue.path.join('.') || 'request', issue.message]),
    ),
  );
}

export function sendError(
  error: FastifyError | ApiError,
  request: FastifyRequest,
  reply: FastifyReply,
): void {
  const status = error.statusCode ?? 500;
  let problem: Problem = { message: error.message };
  if (error instanceof ApiError) {
    problem.errors = error.errors;
  } else if (status >= 500) {
    request.log.error(error);
    problem = { message: 'The server ran into a problem.' };
  }
  reply.code(status).send(problem);
}
