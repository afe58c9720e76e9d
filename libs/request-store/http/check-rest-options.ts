import type { RestApiOptions } from './rest-api.types';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** Throws, with the fix, if `restApi` was given arguments that it cannot use. */
export function checkRestOptions(url: string, options: RestApiOptions<never>): void {
  const { updateMethod, totalHeader, idempotencyHeader, params, ...unknown } = options;
  const [unknownOption] = Object.keys(unknown);

  if (typeof url !== 'string' || !/^[^?#\s][^#]*$/.test(url)) {
    refuse('url', url, `the collection's address, such as '/api/todos', with no #fragment`);
  }
  if (unknownOption !== undefined) {
    refuse(
      'an option name',
      unknownOption,
      'updateMethod, totalHeader, idempotencyHeader or params',
    );
  }
  if (updateMethod !== undefined && updateMethod !== 'PATCH' && updateMethod !== 'PUT') {
    refuse('updateMethod', updateMethod, `'PATCH' or 'PUT'`);
  }
  checkHeader('totalHeader', totalHeader, 'X-Total-Count');
  checkHeader('idempotencyHeader', idempotencyHeader, 'Idempotency-Key');
  if (params !== undefined && typeof params !== 'function') {
    refuse('params', params, 'a function, such as (query, { page }) => ({ ...query, page })');
  }
}

function checkHeader(name: string, value: unknown, example: string): void {
  if (value !== undefined && !(typeof value === 'string' && HEADER_NAME.test(value))) {
    refuse(name, value, `a header name, such as '${example}'`);
  }
}

function refuse(name: string, value: unknown, expected: string): never {
  throw new TypeError(
    `restApi: ${name} must be ${expected}, but is ${JSON.stringify(value)}. (request-store)`,
  );
}
