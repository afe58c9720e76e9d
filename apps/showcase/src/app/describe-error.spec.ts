import { HttpErrorResponse } from '@angular/common/http';
import { expect, it } from 'vitest';
import { describeError } from './describe-error';

it.each([
  [new HttpErrorResponse({ status: 422, error: { message: 'Name is taken.' } }), 'Name is taken.'],
  [new HttpErrorResponse({ status: 502, error: '<html>' }), 'The server ran into a problem.'],
  [new HttpErrorResponse({ status: 500 }), 'The server ran into a problem.'],
  [new HttpErrorResponse({ status: 0 }), 'The server cannot be reached. Check your connection.'],
  [new DOMException('', 'TimeoutError'), 'The server did not answer in time.'],
  [new TypeError('x is undefined'), 'Something unexpected went wrong.'],
])('puts error %# in plain words', (error, sentence) => {
  expect(describeError(error)).toBe(sentence);
});
