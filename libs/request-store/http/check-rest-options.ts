import type { RestApiOptions } from './rest-api.types';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** Throws, with the fix, if `restApi` was given arguments that it cannot use. */
export function checkRestOptions(url: string, options: RestApiOptions<never>): void {
  const { updateMethod, totalHeader, params, ...unknown } = options;
  const [unknownOption] = Object.keys(unknown);

  if (typeof url !== 'string' || !/^[^?#\s][^#]*$/.test(url)) {
    refuse('url', url, `the collection's address, such as '/api/todos', with no #fragment`);
  }
  if (unknownOption !== undefined) {
    refuse('an option name', unknownOption, 'updateMethod, totalHeader or params');
  }
  if (updateMethod !== undefined && updateMethod !== 'PATCH' && updateMethod !== 'PUT') {
    refuse('updateMethod', updateMethod, `'PATCH' or 'PUT'`);
  }
  if (
    totalHeader !== undefined &&
    !(typeof totalHeader === 'string' && HEADER_NAME.test(totalHeader))
  ) {
    refuse('totalHeader', totalHeader, `a header name, such as 'X-Total-Count'`);
  }
  if (params !== undefined && typeof params !== 'function') {
    refuse('params', params, 'a function, such as (query, { page }) => ({ ...query, page })');
  }
}

function refuse(name: string, value: unknown, expected: string): never {
  throw new TypeError(`restApi: ${name} must be ${expected}, but is ${JSON.stringify(value)}.`);
}
