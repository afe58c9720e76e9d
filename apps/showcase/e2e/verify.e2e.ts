import { expect, type Locator, type Page } from '@playwright/test';
import { test } from './fixtures';

const route = 'POST /api/codes/:id/verify';

const result = (page: Page): Locator => page.locator('#code-result');

async function open(page: Page): Promise<string> {
  await page.goto('/verify');
  return page.locator('.message strong').innerText();
}

function other(code: string, by = 1): string {
  return String((Number(code) + by) % 1e6).padStart(6, '0');
}

async function submit(page: Page, code: string, clickCount = 1): Promise<void> {
  await page.getByLabel('Six-digit code').fill(code);
  await page.getByRole('button', { name: 'Verify' }).click({ clickCount });
}

test('ten clicks before the answer send the code once, and ten after it add nothing', async ({
  page,
  server,
}) => {
  const code = await open(page);
  await server.hold();
  await submit(page, code, 10);
  await expect(page.locator('.counts strong')).toHaveText(['10', '1']);
  await server.release();
  await expect(result(page)).toHaveText('Verified.');
  await submit(page, code, 10);
  await expect(page.locator('.counts strong')).toHaveText(['20', '1']);
  expect(await server.received(route)).toBe(1);
});

test('ten clicks on a wrong code cost one try', async ({ page, server }) => {
  const code = await open(page);
  await submit(page, other(code), 10);
  await expect(result(page)).toContainText('2 tries left');
  await submit(page, other(code), 10);
  await submit(page, code);
  await expect(result(page)).toHaveText('Verified.');
  expect(await server.received(route)).toBe(2);
});

test('after three wrong codes only a new code verifies', async ({ page, server }) => {
  const code = await open(page);
  for (const [index, text] of ['2 tries left', '1 try left', 'No tries are left'].entries()) {
    await submit(page, other(code, index + 1));
    await expect(result(page)).toContainText(text);
  }
  await submit(page, code);
  await page.getByRole('button', { name: 'Send a new code' }).click();
  await expect(result(page)).toBeEmpty();
  await submit(page, await page.locator('.message strong').innerText());
  await expect(result(page)).toHaveText('Verified.');
  expect(await server.received(route)).toBe(4);
});

test('a malformed code is not sent, and one that met an outage can be sent again', async ({
  page,
  server,
}) => {
  const code = await open(page);
  await submit(page, '12x');
  await expect(result(page)).toContainText('Enter the six digits');
  await server.setNetwork({ failureRate: 1 });
  await submit(page, code);
  await expect(result(page)).toContainText('unavailable');
  await server.setNetwork({ failureRate: 0 });
  await submit(page, code);
  await expect(result(page)).toHaveText('Verified.');
  expect(await server.received(route)).toBe(2);
});

test('a lost answer is settled by a read, not by a second try', async ({ page, server }) => {
  const code = await open(page);
  await server.setNetwork({ lostRate: 1 });
  await submit(page, code);
  await expect(result(page)).toHaveText('Verified.');
  expect((await server.traffic()).received).toMatchObject({ [route]: 1, 'GET /api/codes/:id': 1 });
});
