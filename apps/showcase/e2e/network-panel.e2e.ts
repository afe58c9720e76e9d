import { expect } from '@playwright/test';
import { networkPresets } from '../contract/network';
import { betweenRenders } from './between-renders';
import { test } from './fixtures';

test("the panel sets the server's conditions and shows them on return", async ({
  page,
  server,
}) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Flaky' }).click();
  await expect.poll(() => server.network()).toEqual(networkPresets.Flaky);

  const values = {
    Delay: '150',
    Jitter: '250',
    Failures: '0.05',
    'Lost answers': '0.5',
    'Rate limit': '15',
  };
  for (const [name, value] of Object.entries(values)) {
    await page.getByRole('slider', { name }).fill(value);
  }
  await expect
    .poll(() => server.network())
    .toEqual({ delay: 150, jitter: 250, failureRate: 0.05, lostRate: 0.5, rateLimit: 15 });

  await page.reload();
  for (const [name, value] of Object.entries(values)) {
    await expect(page.getByRole('slider', { name })).toHaveValue(value);
  }
});

test('a slider that is refused before the next render goes back', async ({ page, products }) => {
  await products.open();
  const delay = page.getByRole('slider', { name: 'Delay' });
  await expect(delay).toHaveValue('0');
  await page.route('**/api/control/network', (route) => route.fulfill({ status: 503 }));
  await betweenRenders(page, () => delay.fill('150'));
  await expect(page.getByRole('alert')).toBeVisible();
  await expect(delay).toHaveValue('0');
});

test('a panel that could not load does so once the server is back', async ({ page, server }) => {
  const panel = page.getByRole('complementary', { name: 'Network' });
  await server.setNetwork({ delay: 150 });
  await page.route('**/api/control/*', (route) => route.abort('connectionrefused'));
  await page.goto('/');
  await expect(panel.getByRole('alert')).toHaveText([/cannot be reached/]);

  await page.unrouteAll();
  await expect(panel.getByRole('slider', { name: 'Delay' })).toHaveValue('150');
  await expect(panel.getByRole('alert')).toHaveCount(0);
});

test('a change that did not reach the server is forgotten once it is back', async ({
  page,
  server,
}) => {
  const panel = page.getByRole('complementary', { name: 'Network' });
  const delay = panel.getByRole('slider', { name: 'Delay' });
  await page.goto('/');
  await expect(delay).toHaveValue('0');
  await page.route('**/api/control/*', (route) => route.abort('connectionrefused'));
  await delay.fill('150');
  await expect(panel.getByRole('alert').first()).toContainText('cannot be reached');

  await page.unrouteAll();
  await expect(panel.getByRole('alert')).toHaveCount(0);
  await expect(delay).toHaveValue('0');
  expect((await server.network()).delay).toBe(0);
});
