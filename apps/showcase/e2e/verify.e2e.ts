import { expect, type Locator, type Page } from '@playwright/test';
import type { Challenge } from '../contract/challenge';
import { test } from './fixtures';

const route = 'POST /api/codes/:id/verify';

const result = (page: Page): Locator => page.locator('#code-result');

async function open(page: Page): Promise<string> {
  await page.goto('/verify');
  return page.locator('.message strong').innerText();
}

/** Call it before the page opens. Gives a reader of what the server holds for the page's code. */
function watchChallenge(page: Page): () => Promise<Challenge> {
  const issue = page.waitForRequest('**/api/codes/*');
  return async () => (await page.request.get((await issue).url())).json();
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

for (const read of ['is slow', 'fails'] as const) {
  test(`clicks after a lost answer spend no try, while the read ${read}`, async ({
    page,
    server,
  }) => {
    await page.clock.install();
    const onServer = watchChallenge(page);
    const wrong = other(await open(page));
    await server.setNetwork({ lostRate: 1 });
    await submit(page, wrong);
    await expect.poll(onServer).toMatchObject({ triesLeft: 2 });

    if (read === 'fails') await server.setNetwork({ failureRate: 1 });
    else await server.hold();
    const reading = page.waitForRequest('**/api/codes/*');
    await page.clock.fastForward(6000);
    await reading;
    if (read === 'fails') await expect(result(page)).toContainText('did not answer');
    await submit(page, wrong, 5);
    await server.setNetwork({ failureRate: 0 });
    await server.release();
    await expect(result(page)).not.toHaveText('Checking…');
    await submit(page, wrong, 5);

    await expect(result(page)).toHaveText(`${wrong} is not the code. 2 tries left.`);
    expect(await server.received(route)).toBe(1);
    expect(await onServer()).toMatchObject({ wrongCode: wrong, triesLeft: 2 });
  });
}

test('with no code, Verify keeps the reason and leads to a new one', async ({ page, server }) => {
  const onServer = watchChallenge(page);
  await server.setNetwork({ failureRate: 1 });
  await page.goto('/verify');
  await expect(result(page)).toContainText('You have no code.');
  await server.setNetwork({ failureRate: 0 });
  await submit(page, '123456');
  await expect(page.getByRole('button', { name: 'Send a new code' })).toBeFocused();
  await expect(result(page)).toHaveText(/unavailable.* You have no code\. Ask for a new one\./);

  await page.keyboard.press('Enter');
  const demoCode = await page.locator('.message strong').innerText();
  await submit(page, demoCode);
  await expect(result(page)).toHaveText('Verified.');
  expect(await onServer()).toMatchObject({ demoCode, isVerified: true, triesLeft: 2 });
});

test('a code whose answer was lost shows without an error', async ({ page, server }) => {
  await page.clock.install();
  const onServer = watchChallenge(page);
  await server.setNetwork({ lostRate: 1 });
  await page.goto('/verify');
  await expect.poll(onServer).toHaveProperty('demoCode');
  await page.clock.fastForward(6000);
  await expect(page.locator('.message strong')).toHaveText((await onServer()).demoCode);
  await expect(result(page)).toBeEmpty();
});
