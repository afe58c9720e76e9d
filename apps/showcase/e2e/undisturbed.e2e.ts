import { expect } from '@playwright/test';
import { test } from './fixtures';

test('saving and failed rows keep their status through paging and search', async ({
  page,
  products,
  server,
}) => {
  await products.open();
  const [failed, saving] = (await server.newest()).map(({ name }) => products.named(name));
  await failed.edit('price', '0');
  await expect(failed.error).toBeVisible();
  await products.search.fill('no such thing');
  await expect(products.rows).toHaveCount(0);
  await products.search.clear();
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(products.rows).toHaveCount(10);
  await expect(failed.root).toBeHidden();
  await page.goBack();

  await server.hold();
  await saving.edit('price', '5');
  await page.goForward();
  await expect(saving.root).toBeHidden();
  await page.goBack();
  await expect(saving.status).toContainText('Saving');
  await expect(saving.price).toHaveValue('$5.00');
  await expect(failed.error).toBeVisible();
  await server.release();
  await expect(saving.status).toContainText('Saved');
});

test('unfinished text is unsent and still there after Back and Forward', async ({
  page,
  products,
  server,
}) => {
  await products.open();
  await page.getByRole('button', { name: 'Next' }).click();
  const row = products.named((await server.list('sort=-id&pageSize=10&page=2'))[0].name);
  await row.price.fill('12');
  await page.goBack();
  await expect(row.root).toBeHidden();
  await page.goForward();
  await expect(row.price).toHaveValue('12');
  expect(await server.received('PATCH /api/products/:id')).toBe(0);
});

test("a search's answer waits for the row being edited", async ({ page, products, server }) => {
  await products.open();
  const row = products.named((await server.newest())[0].name);
  await server.hold();
  await products.search.fill('no such thing');
  await expect.poll(() => server.inFlight()).toBe(1);
  await row.price.fill('1');
  await server.release();
  await expect(page.getByText('The list changes when you leave this row.')).toBeVisible();
  await page.keyboard.type('2');
  await expect(row.price).toHaveValue('12');
  await products.search.focus();
  await expect(products.rows).toHaveCount(0);
  await expect.poll(async () => (await server.newest())[0].priceCents).toBe(1200);
});

for (const [fate, priceCents] of [
  ['moves', 1],
  ['drops', 9_000_000],
] as const) {
  test(`a poll that ${fate} the row being edited waits for it`, async ({
    page,
    products,
    server,
  }) => {
    await products.open('?sort=priceCents');
    const { id } = (await server.list('sort=priceCents'))[4];
    const row = products.row(4);
    await page.getByRole('switch', { name: 'Other users' }).click();
    await row.name.fill('Oak');
    await server.change(id, { priceCents });
    await expect(page.getByText('The list changes when you leave this row.')).toBeVisible();
    await page.keyboard.type(' Ladder');
    await page.keyboard.press('Enter');
    await expect(row.status).toContainText('Oak Ladder: Saved');
    await expect(row.name).toHaveValue('Oak Ladder');
    await expect(row.name).toBeFocused();
    await products.search.focus();
    await products.expectNames(await server.list('sort=priceCents&pageSize=10'));
  });
}
