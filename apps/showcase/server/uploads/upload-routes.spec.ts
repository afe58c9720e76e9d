import { afterAll, expect, it } from 'vitest';
import { networkPresets } from '../../contract/network';
import { maxImageBytes } from '../../contract/upload';
import { createServer } from '../create-server';

const app = createServer({ conditions: networkPresets.Instant });
afterAll(() => app.close());

const file = (hex: string, size = 100) => Buffer.concat([Buffer.from(hex, 'hex')], size);

it.each([
  ['a JPEG', 'image/jpeg', file('ffd8ffe0'), 200],
  ['a WebP', 'image/webp', file('524946460000000057454250'), 200],
  ['a JPEG sent as a PNG', 'image/png', file('ffd8ffe0'), 422],
  ['an empty image', 'image/png', file('', 0), 422],
  ['an image over the limit', 'image/jpeg', file('ffd8ffe0', maxImageBytes + 1), 413],
  ['text', 'text/plain', Buffer.from('notes'), 415],
])('records only whole images of a known type: %s', async (name, type, payload, status) => {
  const url = `/api/uploads/${name.replaceAll(' ', '-')}`;
  const answer = await app.inject({
    method: 'PUT',
    url,
    headers: { 'content-type': type },
    payload,
  });
  expect(answer.statusCode).toBe(status);
  expect((await app.inject(url)).json().receivedBytes).toBe(status === 200 ? 100 : 0);
});
