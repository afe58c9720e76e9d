import { afterAll, beforeEach, expect, it } from 'vitest';
import { networkPresets } from '../../contract/network';
import { idempotencyHeader } from '../../contract/product';
import { shoppingUrl } from '../../contract/shopping';
import { createServer } from '../create-server';

const app = createServer({ conditions: networkPresets.Instant });
beforeEach(async () => void (await app.inject({ method: 'POST', url: '/api/control/reset' })));
afterAll(() => app.close());

it.each([
  ['PATCH', '"1"', 200],
  ['PATCH', '"7", "1"', 200],
  ['PATCH', '*', 200],
  ['PATCH', '"2"', 412],
  ['PATCH', 'W/"1"', 412],
  ['PATCH', undefined, 428],
  ['DELETE', '"1"', 204],
  ['DELETE', '"2"', 412],
] as const)('answers a %s whose If-Match is %s with %i', async (method, tag, status) => {
  const url = `${shoppingUrl}/1`;
  const headers = tag ? { 'if-match': tag } : {};
  const answer = await app.inject({ method, url, headers, payload: { quantity: 2 } });
  expect(answer.statusCode).toBe(status);
  expect((await app.inject(url)).json().version === 1).toBe(status >= 400);
});

it('adds an item once for each idempotency key', async () => {
  const request = {
    method: 'POST',
    url: shoppingUrl,
    headers: { [idempotencyHeader]: 'tea' },
    payload: { name: 'Tea', quantity: 1, isBought: false },
  } as const;
  expect((await app.inject(request)).json()).toEqual((await app.inject(request)).json());
  expect((await app.inject(shoppingUrl)).json()).toHaveLength(5);
});
