import { afterAll, expect, it } from 'vitest';
import { networkPresets } from '../../contract/network';
import { createServer } from '../create-server';

const app = createServer({ conditions: { ...networkPresets.Instant, failureRate: 1 } });
afterAll(() => app.close());

const save = (path: string, name: unknown) =>
  app.inject({ method: 'PATCH', url: `/api/races/${path}`, payload: { name } });
const log = async (id: string) => (await app.inject(`/api/races/${id}`)).json();

it('applies the first edit after a later one, and waits for it before it reports', async () => {
  await Promise.race([save('a/merge', 'L'), save('a/merge', 'La')]);
  expect(await log('a')).toEqual({ merge: ['La', 'L'] });
}, 20_000);

it('refuses an unknown row and a name that is not text', async () => {
  expect((await save('b/other', 'La')).statusCode).toBe(422);
  expect((await save('b/merge', 1)).statusCode).toBe(422);
  expect(await log('b')).toEqual({});
});
