import type { Dialect } from './dialect';
import { isJsonObject } from './json';
import type { RestApiOptions } from './rest-api.types';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** Throws, with the fix, if `restApi` was given arguments that it cannot use. */
export function checkRestOptions(url: string, options: RestApiOptions<never, never>): void {
  const {
    ifMatch,
    dialect,
    pageSize,
    updateMethod,
    totalHeader,
    idempotencyHeader,
    params,
    ...unknown
  } = options;
  const [unknownOption] = Object.keys(unknown);

  if (typeof url !== 'string' || !/^[^?#\s][^#]*$/.test(url)) {
    refuse('url', url, `the collection's address, such as '/api/todos', with no #fragment`);
  }
  if (unknownOption !== undefined) {
    refuse(
      'an option name',
      unknownOption,
      'dialect, pageSize, ifMatch, updateMethod, totalHeader, idempotencyHeader or params',
    );
  }
  if (dialect !== undefined) checkDialect(dialect);
  if (pageSize !== undefined && !(Number.isSafeInteger(pageSize) && pageSize > 0)) {
    refuse('pageSize', pageSize, 'a whole number of 1 or more');
  }
  if (pageSize !== undefined && !dialect) {
    refuse('dialect', dialect, 'set beside pageSize, since it spells the size');
  }
  if (ifMatch !== undefined && typeof ifMatch !== 'boolean' && typeof ifMatch !== 'function') {
    refuse('ifMatch', ifMatch, 'true, or a function such as (todo) => todo.version');
  }
  checkMethod('updateMethod', updateMethod);
  checkHeader('totalHeader', totalHeader, 'X-Total-Count');
  if (isJsonObject(idempotencyHeader)) {
    const { name, quoted = false, ...rest } = idempotencyHeader;
    checkHeader('idempotencyHeader.name', name ?? null, 'Idempotency-Key');
    if (typeof quoted !== 'boolean' || Object.keys(rest).length) {
      refuse('idempotencyHeader', idempotencyHeader, 'a header name or { name, quoted: true }');
    }
  } else checkHeader('idempotencyHeader', idempotencyHeader, 'Idempotency-Key');
  if (params !== undefined && typeof params !== 'function') {
    refuse('params', params, 'a function, such as (query, { page }) => ({ ...query, page })');
  }
}

function checkDialect(dialect: Dialect): void {
  if (typeof dialect?.params !== 'function' || typeof dialect.readPage !== 'function') {
    refuse(
      'dialect',
      dialect,
      `an import from 'request-store/http', such as djangoRest, or an object with the functions params and readPage`,
    );
  }
  const members =
    'params, otherParams, readPage, readRow, writeRow, rowUrl, locationId, headers, responseHeaders, pastEndStatus, updateMethod, partialPut';
  for (const name of Object.keys(dialect)) {
    if (!members.split(', ').includes(name))
      refuse(`a dialect's member`, name, `one of ${members}`);
  }
  checkMethod('dialect.updateMethod', dialect.updateMethod);
}

function checkMethod(name: string, value: unknown): void {
  if (value !== undefined && value !== 'PATCH' && value !== 'PUT') {
    refuse(name, value, `'PATCH' or 'PUT'`);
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
