import { expect, type Locator, type Page } from '@playwright/test';
import type { Figure, WidgetId } from '../contract/widget';
import { test } from './fixtures';

const route = 'GET /api/widgets/:id';

const widget = (page: Page, title: string): Locator =>
  page
    .getByRole('listitem')
    .filter({ has: page.getByRole('heading', { name: title, exact: true }) });

const limit = (page: Page, name: string): Locator =>
  page.getByRole('group', { name: 'Requests at once' }).getByRole('button', { name });

async function expectCounts(page: Page, running: number, waiting: number): Promise<void> {
  await expect(page.locator('.counts span')).toHaveText([
    `${running} running`,
    `${waiting} waiting`,
  ]);
}

async function expectLoaded(page: Page): Promise<void> {
  await expect(page.locator('app-widget-card[aria-busy=false] .value')).toHaveCount(15);
  await expectCounts(page, 0, 0);
}

async function countOnServer(page: Page, id: WidgetId): Promise<string> {
  const { value }: Figure = await (await page.request.get(`/api/widgets/${id}`)).json();
  return value.toLocaleString('en-US');
}

test('15 widgets load with at most 3 requests in flight', async ({ page, server }) => {
  await server.setNetwork({ delay: 50, jitter: 100 });
  await server.hold();
  await page.goto('/dashboard');
  await expectCounts(page, 3, 12);
  await expect(page.getByRole('option', { name: 'read, running' })).toHaveCount(15);
  await expect.poll(() => server.inFlight()).toBe(3);
  await server.release();
  await expectLoaded(page);
  expect(await server.traffic()).toMatchObject({ peakInFlight: 3, received: { [route]: 15 } });
});

for (const chosen of [1, 5]) {
  test(`a limit of ${chosen} holds at the server`, async ({ page, server }) => {
    await page.goto('/dashboard');
    await expectLoaded(page);
    await server.reset();
    await server.hold();
    await limit(page, String(chosen)).click();
    await expectCounts(page, chosen, 15 - chosen);
    await expect.poll(() => server.inFlight()).toBe(chosen);
    await server.release();
    await expectLoaded(page);
    expect(await server.traffic()).toMatchObject({
      peakInFlight: chosen,
      received: { [route]: 15 },
    });
  });
}

test('a new limit and reloads during a load add nothing to the requests in flight', async ({
  page,
  server,
}) => {
  await server.setNetwork({ delay: 50 });
  await server.hold();
  await page.goto('/dashboard');
  await expect.poll(() => server.inFlight()).toBe(3);
  await limit(page, '2').click();
  await page.getByRole('button', { name: 'Reload' }).click({ clickCount: 3 });
  await server.release();
  await expectLoaded(page);
  expect(await server.traffic()).toMatchObject({ peakInFlight: 3, received: { [route]: 3 + 15 } });
});

test('the figures follow the product table', async ({ page, server }) => {
  await page.goto('/dashboard');
  await expect(widget(page, 'Products').locator('.value')).toHaveText('10,000');
  await expect(widget(page, 'Edited products').locator('.value')).toHaveText('0');
  await server.change(7, { name: 'Gold <b>Tap</b>', priceCents: 999_900, stock: 9000 });
  await page.getByRole('button', { name: 'Reload' }).click();
  await expect(widget(page, 'Highest price').locator('p')).toHaveText([
    '$9,999.00',
    'Gold <b>Tap</b>',
  ]);
  await expect(widget(page, 'Highest stock').locator('.value')).toHaveText('9,000');
  await expect(widget(page, 'Edited products').locator('.value')).toHaveText('1');
});

test('a failed widget frees its slot, and is retried alone', async ({ page, server }) => {
  await server.setNetwork({ failureRate: 1 });
  await page.goto('/dashboard');
  await expect(page.getByRole('button', { name: 'Retry' })).toHaveCount(15);
  await server.setNetwork({ failureRate: 0 });
  await widget(page, 'Products').getByRole('button').click();
  await expect(widget(page, 'Products')).toContainText('10,000');
  await expect(page.getByRole('button', { name: 'Retry' })).toHaveCount(14);
  expect(await server.received(route)).toBe(16);
});

test('a hung widget times out, can be retried, and holds up no reload', async ({
  page,
  server,
}) => {
  const [hung, highest] = [widget(page, 'Products'), widget(page, 'Highest stock')];
  const reload = page.getByRole('button', { name: 'Reload' });
  let hangs = true;
  await page.route('**/api/widgets/products', (route) => (hangs ? undefined : route.continue()));
  await page.goto('/dashboard');
  await expect(hung).toContainText('The server did not answer in time.');
  hangs = false;
  await hung.getByRole('button', { name: 'Retry' }).click();
  await expect(hung.locator('.value')).toHaveText(await countOnServer(page, 'products'));

  hangs = true;
  await reload.click();
  await expectCounts(page, 1, 0);
  await server.change(7, { stock: 9000 });
  await reload.click();
  await expect(highest.locator('.value')).toHaveText(await countOnServer(page, 'highest-stock'));
});

test("the figures follow other users' changes without a reload", async ({ page }) => {
  const edited = widget(page, 'Edited products').locator('.value');
  const otherUsers = page.getByRole('switch', { name: 'Other users' });
  await page.clock.install();
  await page.goto('/dashboard');
  await expect(edited).toHaveText('0');
  await otherUsers.click();
  await expect(edited).toHaveText(/^[1-9]/);

  const stopped = page.waitForResponse('**/api/control/activity');
  await otherUsers.click();
  await stopped;
  await expectLoaded(page);
  await page.clock.fastForward(30_000);
  await expect(edited).toHaveText(await countOnServer(page, 'edited'));
});
