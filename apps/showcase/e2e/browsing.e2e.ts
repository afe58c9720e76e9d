import { expect } from '@playwright/test';
import { test } from './fixtures';

const list = 'GET /api/products';

test('search, filter, sort and page live in the URL, and Back undoes each', async ({
  page,
  products,
  server,
}) => {
  const shows = async (query: string): Promise<void> =>
    products.expectNames(await server.list(`pageSize=10&${query}`));
  await products.open();
  await products.search.pressSequentially('desk ');
  await page.getByLabel('Filter by category').selectOption('Lighting');
  await page.getByLabel('Sort').selectOption('name');
  await expect(page.getByText('Page 1 of 25')).toBeVisible();
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(page).toHaveURL(/page=2/);
  await page.reload();
  await shows('search=desk&category=Lighting&sort=name&page=2');
  await expect(products.search).toHaveValue('desk ');

  await page.goBack();
  await shows('search=desk&category=Lighting&sort=name');
  await page.goBack();
  await expect(page.getByLabel('Sort')).toHaveValue('-id');
  await page.goBack();
  await shows('search=desk&sort=-id');
  await page.goBack();
  await shows('sort=-id');
  await expect(products.search).toHaveValue('');
});

test('the last page is reached, and a new filter starts from the first', async ({
  page,
  products,
  server,
}) => {
  await products.open('?page=-1&sort=weight&category=Toys');
  await page.getByRole('button', { name: 'Last' }).click();
  await products.expectNames((await server.list('pageSize=10')).reverse());
  await page.getByLabel('Filter by category').selectOption('Bath');
  await expect(page.getByText('Page 1 of 125')).toBeVisible();
});

test('typing sends one search, after a pause', async ({ page, products, server }) => {
  await page.clock.install();
  await products.open();
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 2000));
  for (const key of 'kettle') {
    await products.search.press(key);
    await page.clock.runFor(100);
  }
  await page.clock.resume();
  await expect(products.row(0).name).toHaveValue(/Kettle/);
  expect(await server.received(list)).toBe(2);
});

test('a row expands to load its details, and can try again', async ({ products, server }) => {
  await products.open();
  const row = products.row(0);
  await server.setNetwork({ failureRate: 1 });
  await row.button('Details').click();
  await expect(row.error).toContainText('Could not load the details');
  await server.setNetwork({ failureRate: 0 });
  await row.root.getByRole('button', { name: 'Try again' }).click();
  await expect(row.root).toContainText('of 1,250');
  await row.edit('price', '0.01');
  await expect(row.root.getByText('1 of 1,250', { exact: true })).toBeVisible();
  await expect(row.status).toContainText('Saved');
});

test('expanded rows that come back share one request', async ({ page, products, server }) => {
  await products.open();
  for (const i of [0, 1, 2]) await products.row(i).button('Details').click();
  await expect(page.getByText('Price rank')).toHaveCount(3);
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(page.getByText('Price rank')).toHaveCount(0);
  const request = page.waitForRequest(/product-details/);
  await page.goBack();
  const asked = new URL((await request).url()).searchParams.getAll('id');
  expect(asked).toEqual((await server.newest()).slice(0, 3).map(({ id }) => `${id}`));
});

test('the form checks that a name is free, and drops the check when cleared', async ({
  products,
  server,
}) => {
  await products.open();
  const name = products.form.getByLabel('Name');
  const check = products.form.getByRole('status');
  await name.fill((await server.newest())[0].name.toUpperCase());
  await expect(check).toHaveText('This name is taken.');
  await name.fill('Oak & Ladder');
  await expect(check).toHaveText('This name is free.');
  await server.hold();
  await name.fill('Oak');
  await expect.poll(() => server.inFlight()).toBe(1);
  await name.clear();
  await server.release();
  await expect.poll(() => server.inFlight()).toBe(0);
  await expect(check).toBeEmpty();
});

for (const path of ['/products', '/endless']) {
  test(`${path} shows what other users change, and leaves edits alone`, async ({
    page,
    products,
    server,
  }) => {
    await page.goto(path);
    await products.row(0).edit('price', '0');
    await expect(products.row(0).error).toBeVisible();
    const stocks = (): Promise<string[]> =>
      products.rows.getByText(/^\s*\d+ in stock/).allTextContents();
    const before = await stocks();
    await page.getByRole('switch', { name: 'Other users' }).click();
    await products.row(1).name.fill('Half a na');
    await expect
      .poll(async () => (await stocks()).some((text, i) => before[i] && text !== before[i]))
      .toBe(true);

    await server.change((await server.newest())[1].id, { name: 'Theirs', priceCents: 700 });
    await expect(products.row(1).price).toHaveValue('$7.00');
    await expect(products.row(1).name).toHaveValue('Half a na');
    await expect(products.row(1).name).toBeFocused();
    await expect(products.row(0).error).toBeVisible();
  });
}
