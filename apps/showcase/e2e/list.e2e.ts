import { expect } from '@playwright/test';
import { test } from './fixtures';

test('the list says that it is loading, then shows the rows', async ({
  page,
  products,
  server,
}) => {
  await server.hold();
  await page.goto('/');
  await expect(page.getByText('Loading products…')).toBeVisible();
  await server.release();
  await expect(products.rows).toHaveCount(10);
  await expect(page.getByText('The newest of 10,000 products')).toBeVisible();
});

test('a failed list can be tried again', async ({ page, products, server }) => {
  await server.setNetwork({ failureRate: 1 });
  await page.goto('/');
  await expect(page.getByRole('alert')).toContainText('Could not load the products');
  await server.setNetwork({ failureRate: 0 });
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(products.rows).toHaveCount(10);
  await expect(page.getByRole('alert')).toBeHidden();
});

test('a failed reload keeps the rows', async ({ page, products, server }) => {
  await products.open();
  await server.setNetwork({ failureRate: 1 });
  await page.getByRole('button', { name: 'Reload' }).click();
  await expect(page.getByRole('alert')).toContainText('Could not load the products');
  await expect(products.rows).toHaveCount(10);
});

test('a list whose rows are all deleted says that it is empty', async ({
  page,
  products,
  server,
}) => {
  const query = 'search=alder bath';
  for (const { id } of await server.list(`${query}&pageSize=10&page=2`)) await server.delete(id);
  await products.open(`?${query}`);
  for (let i = 9; i >= 0; i--) await products.row(i).button('Delete').press('Enter');
  await expect(products.rows).toHaveCount(0);
  await expect(page.getByRole('heading', { name: 'No products to show' })).toBeVisible();
  expect(await server.list(query)).toEqual([]);
});
