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
