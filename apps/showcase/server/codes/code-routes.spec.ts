import { afterAll, expect, it } from 'vitest';
import { networkPresets } from '../../contract/network';
import { createServer } from '../create-server';

const app = createServer({ conditions: networkPresets.Instant });
afterAll(() => app.close());

const issue = async () =>
  (await app.inject({ method: 'PUT', url: '/api/codes/a' })).json().demoCode;
const verify = (code: string) =>
  app.inject({ method: 'POST', url: '/api/codes/a/verify', payload: { code } });

it('accepts a code once', async () => {
  const code = await issue();
  expect((await verify(code)).json().isVerified).toBe(true);
  expect((await verify(code)).statusCode).toBe(409);
});

it('refuses the right code after three wrong ones, and counts no malformed one', async () => {
  const code = await issue();
  const wrong = code === '000000' ? '000001' : '000000';
  expect((await verify('12x')).statusCode).toBe(422);
  for (const triesLeft of [2, 1, 0]) {
    expect((await verify(wrong)).json()).toMatchObject({ triesLeft, isVerified: false });
  }
  expect((await verify(code)).statusCode).toBe(409);
});

it('spends one try on two requests that name the same number of tries', async () => {
  const payload = { code: (await issue()) === '000000' ? '000001' : '000000', triesLeft: 3 };
  const send = () => app.inject({ method: 'POST', url: '/api/codes/a/verify', payload });
  expect([(await send()).json().triesLeft, (await send()).json().triesLeft]).toEqual([2, 2]);
});
