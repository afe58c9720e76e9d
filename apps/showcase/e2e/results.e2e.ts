import { expect } from '@playwright/test';
import { undoWindow } from '../src/app/products/undo-window';
import { test } from './fixtures';

const firstPage = 'sort=-id&pageSize=10';

test.beforeEach(({ page }) => page.clock.install());

for (const path of ['/products', '/endless']) {
  test(`on ${path}, a failure is in sight, and old rows are no search's results`, async ({
    page,
    products,
    server,
  }) => {
    const error = page.getByRole('alert');
    await page.setViewportSize({ width: 360, height: 640 });
    await page.goto(path);
    await expect(products.row(0).root).toBeVisible();
    await server.setNetwork({ failureRate: 1 });
    await page.getByRole('button', { name: 'Reload' }).click();
    await expect(error).toBeInViewport({ ratio: 0.99 });
    await expect(products.row(0).root).toBeVisible();

    await products.search.fill('kettle');
    await expect(products.rows).toHaveCount(0);
    await expect(error.getByRole('heading')).toBeInViewport({ ratio: 0.99 });
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect.poll(async () => (await server.traffic()).answered[503]).toBe(3);
    await expect(page.getByRole('checkbox', { name: 'Select listed products' })).toBeDisabled();
    await expect(page.locator('app-list-frame')).not.toContainText(/10,000|of 1,000/);
    await expect(products.rows).toHaveCount(0);

    await server.setNetwork({ failureRate: 0 });
    await page.getByRole('button', { name: 'Try again' }).click();
    await products.expectProducts(await server.list(`${firstPage}&search=kettle`));
  });
}

test('a delete leaves no product between two pages', async ({ page, products, server }) => {
  await products.open();
  const deleted = products.named((await server.newest())[0].name);
  await deleted.button('Delete').click();
  await page.clock.fastForward(undoWindow);
  await expect(deleted.root).toBeHidden();
  await products.expectProducts(await server.newest());
  await page.getByRole('button', { name: 'Next' }).click();
  await products.expectProducts(await server.list(`${firstPage}&page=2`));
});

test('a page past the end gives way to the last, in the pager and the URL', async ({
  page,
  products,
  server,
}) => {
  const query = `${firstPage}&search=alder bath`;
  const [, ...others] = await server.list(`${query}&page=2`);
  for (const { id } of others) await server.delete(id);
  await page.goto('/products?search=alder bath&page=7');
  await expect(page).toHaveURL(/page=2$/);
  await expect(products.pager).toContainText('Page 2 of 2');
  await products.expectProducts(await server.list(`${query}&page=2`));

  await products.row(0).button('Delete').click();
  await page.clock.fastForward(undoWindow);
  await expect(products.pager).toContainText('Page 1 of 1');
  await expect(page).not.toHaveURL(/page=/);
  await products.expectProducts(await server.list(query));
});

test("a product that is being added is not among another search's results", async ({
  page,
  products,
  server,
}) => {
  let answer = (): void => undefined;
  const answered = new Promise<void>((resolve) => (answer = resolve));
  await page.route('/api/products', (route) => answered.then(() => route.continue()));
  const kettles = await server.list(`${firstPage}&search=kettle`);
  await products.open();
  await products.add('Oak Ladder', '49');
  await products.search.fill('kettle');
  await products.expectProducts(kettles);
  await expect(page.getByText('250 products.')).toBeVisible();

  answer();
  await expect(page.locator('.pending')).toHaveCount(0);
  await products.expectProducts(kettles);
  await expect(page.getByText('250 products.')).toBeVisible();
  await products.search.clear();
  await expect(products.row(0).name).toHaveValue('Oak Ladder');
  await products.expectProducts(await server.newest());
});

test('"Select all matching" deletes no other product', async ({ page, products, bulk, server }) => {
  await products.open('?category=Kitchen');
  await server.hold();
  await products.search.fill('kettle');
  await expect(page.getByRole('checkbox', { name: 'Select listed products' })).toBeDisabled();
  await expect(products.row(0).checkbox).toBeDisabled();
  await server.release();

  // It stays listed and selected, and no longer matches.
  await bulk.selectListed();
  await products.row(0).edit('name', 'Oak Ladder');
  await expect(products.row(0).status).toContainText('Saved');
  await page.getByRole('button', { name: /^Select all \d+ matching/ }).click();
  await expect(page.getByText('249 selected')).toBeVisible();
  await bulk.form.getByRole('button', { name: 'Delete' }).click();
  await page.clock.fastForward(undoWindow);
  await expect(bulk.summary).toHaveText('249 of 249 deleted.');
  expect(await server.list('category=Kitchen&pageSize=2000')).toHaveLength(1250 - 249);
  await products.search.fill('oak');
  await expect(products.row(0).name).toHaveValue('Oak Ladder');
  await products.expectProducts(await server.list('search=oak&category=Kitchen'));
});

test('a double click on Add, or a second Enter, adds once and does nothing else', async ({
  page,
  products,
  server,
}) => {
  const fill = async (name: string): Promise<void> => {
    await products.form.getByLabel('Name').fill(name);
    await products.form.getByLabel('Price').fill('49');
  };
  await products.open();
  await fill('Oak Ladder');
  await products.form.getByRole('button').dblclick();
  await expect(products.named('Oak Ladder').status).toContainText('Added');
  await expect(products.form.getByRole('alert')).toHaveCount(0);
  // The new row has pushed the pager to where the form was.
  await page.getByRole('button', { name: 'Last' }).hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });

  await fill('Ash Ladder');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await expect(products.named('Ash Ladder').status).toContainText('Added');
  await expect(products.form.getByRole('alert')).toHaveCount(0);
  await expect(page).not.toHaveURL(/page=/);
  expect(await server.received('POST /api/products')).toBe(2);
  await page.getByRole('button', { name: 'Reload' }).click();
  await products.expectProducts(await server.newest());
});

test("rows in a bulk delete's undo window are marked, and one can be spared", async ({
  page,
  products,
  bulk,
  server,
}) => {
  await products.open();
  const before = await server.newest();
  const [spared, deleted, other] = before.map(({ name }) => products.named(name));
  for (const row of [spared, deleted]) await row.checkbox.check();
  // A slow machine must not use up the window.
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 2000));
  await bulk.form.getByRole('button', { name: 'Delete' }).click();
  await page.clock.runFor(50);
  for (const row of [spared, deleted]) {
    await expect(row.name).toHaveCSS('text-decoration-line', 'line-through');
    await expect(row.status).toContainText('Deleting');
  }
  await expect(other.name).toHaveCSS('text-decoration-line', 'none');

  await spared.button('Undo').click();
  await page.clock.resume();
  await page.clock.fastForward(undoWindow);
  await expect(deleted.root).toBeHidden();
  await expect(spared.name).toHaveCSS('text-decoration-line', 'none');
  const after = await server.newest();
  expect(after.slice(0, 2)).toEqual([before[0], before[2]]);
  await products.expectProducts(after);
});
