import { HttpErrorResponse } from '@angular/common/http';
import fc from 'fast-check';
import { fieldErrors } from 'request-store/http';
import { describe, expect, it } from 'vitest';

const read = (error: unknown, status = 400) =>
  fieldErrors(new HttpErrorResponse({ status, error }));
const [A, B] = ['Too short.', 'Not allowed.'];

describe('fieldErrors', () => {
  it.each<[string, number, unknown]>([
    ['Django REST framework', 400, { title: [A, B] }],
    ['Rails', 422, { title: [A, B] }],
    ['Laravel', 422, { message: 'Invalid.', errors: { title: [A, B] } }],
    [
      'ASP.NET Core',
      400,
      { title: 'Invalid.', status: 400, errors: { title: [A], '$.title': [B] } },
    ],
    [
      'Spring Data REST',
      400,
      { errors: [A, B].map((message) => ({ entity: 'Todo', property: 'title', message })) },
    ],
    [
      'JHipster',
      400,
      { title: 'Invalid.', fieldErrors: [A, B].map((message) => ({ field: 'title', message })) },
    ],
    [
      'ABP',
      400,
      {
        error: {
          details: 'Invalid.',
          validationErrors: [A, B].map((message) => ({ members: ['title'], message })),
        },
      },
    ],
    [
      'OData',
      400,
      { error: { code: '400', details: [A, B].map((message) => ({ target: 'title', message })) } },
    ],
    [
      'Feathers',
      400,
      {
        name: 'BadRequest',
        code: 400,
        data: [
          { instancePath: '/title', message: A, params: { limit: 3 } },
          { instancePath: '', message: B, params: { missingProperty: 'title' } },
        ],
      },
    ],
    [
      'JSON:API',
      422,
      {
        errors: [
          { source: { pointer: '/data/attributes/title' }, title: 'Invalid.', detail: A },
          { source: { pointer: '/data/attributes/title' }, title: B },
        ],
      },
    ],
    [
      'Strapi',
      400,
      {
        data: null,
        error: { details: { errors: [A, B].map((message) => ({ path: ['title'], message })) } },
      },
    ],
    [
      'Directus',
      400,
      { errors: [A, B].map((message) => ({ message, extensions: { field: 'title' } })) },
    ],
    [
      'LoopBack',
      422,
      {
        error: {
          statusCode: 422,
          details: [
            { path: '.title', message: A, info: { limit: 3 } },
            { path: '', message: B, info: { missingProperty: 'title' } },
          ],
        },
      },
    ],
    [
      'RFC 9457',
      422,
      { title: 'Invalid.', errors: [A, B].map((detail) => ({ pointer: '#/title', detail })) },
    ],
    ['a clash of unique values', 409, { errors: { title: [A, B] } }],
  ])('reads the messages of %s, in order', (_, status, body) => {
    expect(read(body, status)).toStrictEqual({ title: [A, B] });
  });

  it("reads PocketBase's one message for each field", () => {
    const data = { title: { code: 'short', message: A }, code: { code: 'taken', message: B } };
    expect(read({ status: 400, message: 'Failed.', data })).toEqual({ title: [A], code: [B] });
  });

  it.each<unknown>([
    { lines: [{}, { price: [A] }] },
    { lines: { 1: { price: [A] } } },
    { 'lines[1].price': [A] },
    { errors: { 'lines.1.price': [A] } },
    { errors: { "$.lines[1]['price']": [A] } },
    { errors: [{ pointer: '#/lines/1/price', detail: A }] },
    { errors: [{ source: { pointer: '/data/attributes/lines/1/price' }, detail: A }] },
    { data: [{ instancePath: '/lines/1', params: { missingProperty: 'price' }, message: A }] },
    { data: [{ instancePath: '/lines/1', params: { additionalProperty: 'price' }, message: A }] },
    { data: { lines: { 1: { price: { code: 'short', message: A } } } } },
    { error: { details: [{ target: 'lines/1/price', message: A }] } },
    { error: { details: [{ path: '/lines/1/price', message: A }] } },
    { error: { details: { errors: [{ path: ['lines', 1, 'price'], message: A }] } } },
  ])('gives the nested field of %j a dotted name', (body) => {
    expect(read(body)).toEqual({ 'lines.1.price': [A] });
  });

  it.each([
    ['#/a~1b~0c', 'a/b~c'],
    ['#/caf%C3%A9', 'café'],
    ['#/100%', '100%'],
    ['/a%20b', 'a%20b'],
  ])('reads the pointer %s as %s', (pointer, field) => {
    expect(read({ errors: [{ pointer, detail: A }] })).toEqual({ [field]: [A] });
  });

  it('gives a message to each field that it names', () => {
    const validationErrors = [{ members: ['start', 'end'], message: A }];
    expect(read({ error: { validationErrors } })).toEqual({ start: [A], end: [A] });
  });

  it("keeps the server's names, also those for the whole entity", () => {
    const body = { Title: [A], non_field_errors: [B] };
    expect(read(body)).toEqual(body);
  });

  it.fails('reads a message that is not in a list', () => {
    expect(read({ message: A, errors: { title: A } })).toEqual({ title: [A] });
  });

  it('leaves out messages that name no field', () => {
    const errors = [
      { source: { pointer: '/data' }, detail: A },
      { source: { parameter: 'sort' }, detail: A },
      { source: { pointer: '/data/relationships/owner' }, detail: B },
    ];
    expect(read({ errors })).toEqual({ owner: [B] });
    expect(read({ errors: { '': [A], $: [A], title: [B] } })).toEqual({ title: [B] });
  });

  it.each(['message', 'detail', 'data', 'error', 'errors', 'constructor', '__proto__'])(
    'reads a field named %s like any other',
    (name) => {
      const body = { [name]: [A], title: [B] };
      for (const found of [read(body), read({ errors: body })]) {
        expect(Object.entries(found)).toEqual(Object.entries(body));
        expect(Object.getPrototypeOf(found)).toBe(Object.prototype);
      }
    },
  );

  it.each<[string, unknown]>([
    ['a detail', { detail: 'Malformed request.' }],
    ['plain problem details', { type: 'about:blank', title: 'Bad Request', status: 400 }],
    ['NestJS', { statusCode: 400, message: ['title is too short'], error: 'Bad Request' }],
    ['PostgREST', { code: '23502', message: A, details: 'Failing row', hint: null }],
    ['GraphQL', { errors: [{ message: A, path: ['todo'] }] }],
    ['a list of sentences', [A, B]],
    ['a wrapped list of sentences', { errors: [A, B] }],
    ['a wrapped message', { data: { code: 'bad', message: A } }],
    ['a page', '<html></html>'],
    ['no body', null],
  ])('finds no fields in %s', (_, body) => {
    expect(read(body)).toStrictEqual({});
  });

  it.each([0, 200, 401, 403, 404, 429, 500, 503])('finds no fields in a %i', (status) => {
    expect(read({ errors: { title: [A] } }, status)).toStrictEqual({});
  });

  it.each([undefined, null, 'failed', new Error('failed'), { title: [A] }])(
    'finds no fields in %j, which is no HTTP error',
    (error) => {
      expect(fieldErrors(error)).toStrictEqual({});
    },
  );

  it('gives only lists of text, whatever the body', () => {
    const key = fc.constantFrom(
      ...'error errors data details path pointer field message code members'.split(' '),
    );
    fc.assert(
      fc.property(fc.object({ key, maxDepth: 4 }), (body) =>
        Object.values(read(body)).every(
          (messages) => messages.length > 0 && messages.every((text) => typeof text === 'string'),
        ),
      ),
    );
  });
});
