import { expect } from '@playwright/test';
import { formatPrice } from '../src/app/products/price';
import { betweenRenders } from './between-renders';
import { test } from './fixtures';

const patch = 'PATCH /api/products/:id';

test.beforeEach(({ products }) => products.open());

test('rows save in parallel, each with its own status', async ({ products, server }) => {
  await server.hold();
  for (const i of [0, 1, 2]) await products.row(i).edit('price', `${i + 1}`);
  await expect.poll(() => server.inFlight()).toBe(3);
  for (const i of [0, 1, 2]) await expect(products.row(i).status).toContainText('Saving');
  await expect(products.row(3).status).toBeEmpty();

  await server.release();
  for (const i of [0, 1, 2]) await expect(products.row(i).status).toContainText('Saved');
  expect((await server.newest()).slice(0, 3).map((p) => p.priceCents)).toEqual([100, 200, 300]);
});

test('one row fails and keeps its text while the others succeed', async ({ products, server }) => {
  const [failing, ...others] = [0, 1, 2].map((i) => products.row(i));
  const before = await failing.price.inputValue();
  await server.hold();
  await server.setNetwork({ failureRate: 1 });
  await failing.edit('price', '1');
  await expect.poll(() => server.inFlight()).toBe(1);
  await server.setNetwork({ failureRate: 0 });
  for (const row of others) await row.edit('price', '2');
  await expect(failing.price).toHaveValue('$1.00');

  await server.release();
  await expect(failing.error).toContainText('Could not save. The server is unavailable');
  await expect(failing.price).toHaveValue('$1.00');
  for (const row of others) {
    await expect(row.status).toContainText('Saved');
    await expect(row.price).toHaveValue('$2.00');
  }
  await failing.button('Dismiss').click();
  await expect(failing.price).toHaveValue(before);
  await products.expectProducts(await server.newest());
});

test('retry sends the failed edit again', async ({ products, server }) => {
  const row = products.row(0);
  await server.setNetwork({ failureRate: 1 });
  await row.category.selectOption('Storage');
  await expect(row.error).toBeVisible();
  await expect(row.category).not.toHaveValue('Storage');

  await server.setNetwork({ failureRate: 0 });
  await row.button('Retry').click();
  await expect(row.status).toContainText('Saved');
  await expect(row.error).toBeHidden();
  await expect(row.category).toHaveValue('Storage');
  expect((await server.newest())[0].category).toBe('Storage');
});

test('a choice that is refused before the next render is taken back', async ({
  page,
  products,
  server,
}) => {
  const row = products.row(0);
  const before = await row.category.inputValue();
  await server.setNetwork({ failureRate: 1 });
  await betweenRenders(page, () => row.category.selectOption('Storage'));
  await expect(row.error).toBeVisible();
  await expect(row.category).toHaveValue(before);
});

test("a refused edit shows the server's reason until dismissed", async ({ products }) => {
  const row = products.row(0);
  await row.edit('price', '5');
  await expect(row.status).toContainText('Saved');
  await row.edit('price', '0');
  await expect(row.error).toContainText('Price must be between $0.01 and $100,000.');
  await row.button('Dismiss').click();
  await expect(row.error).toBeHidden();
  await expect(row.status).toBeEmpty();
});

test('a double click deletes once, and so does a later click', async ({ products, server }) => {
  const row = products.named((await server.newest())[0].name);
  await server.hold();
  await row.button('Delete').dblclick();
  await expect(row.status).toContainText('Deleting');
  await row.button('Delete').click();
  await server.release();
  await expect(row.root).toBeHidden();
  expect(await server.received('DELETE /api/products/:id')).toBe(1);
});

test('a double click spares the row that moves up', async ({ page, products, server }) => {
  const deleted = products.named((await server.newest())[0].name);
  await deleted.button('Delete').click();
  await expect(deleted.root).toBeHidden();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await products.row(0).edit('price', '1');
  await expect(products.row(0).status).toContainText('Saved');
  expect(await server.received('DELETE /api/products/:id')).toBe(1);
});

test('a row is edited before its create is answered', async ({ products, server }) => {
  await server.hold();
  const row = await products.add('Oak Ladder', '49');
  await row.edit('price', '59');
  await expect(row.price).toHaveValue('$59.00');
  expect(await server.received(patch)).toBe(0);

  await server.release();
  await expect(row.status).toContainText('Saved');
  await expect(row.price).toBeFocused();
  expect((await server.newest())[0]).toMatchObject({ name: 'Oak Ladder', priceCents: 5900 });
});

test('a refused draft is corrected in place and sent again', async ({ products, server }) => {
  const row = await products.add(await products.row(0).name.inputValue(), '49');
  await expect(row.error).toContainText('Could not add. Another product is already named');
  await row.edit('name', 'Oak Ladder');
  await expect(products.named('Oak Ladder').status).toContainText('Added');
  expect((await server.newest())[0]).toMatchObject({ name: 'Oak Ladder', priceCents: 4900 });
});

test('a burst of edits under jitter survives a page reload', async ({ page, products, server }) => {
  const indexes = [0, 1, 2, 3];
  const last = indexes.map((i) => `$${50 + i}.00`);
  await server.setNetwork({ delay: 50, jitter: 900 });
  for (const i of indexes) {
    for (const base of [10, 20, 30, 40, 50]) await products.row(i).edit('price', `${base + i}`);
  }
  for (const i of indexes) {
    await expect(products.row(i).price).toHaveValue(last[i]);
    await expect(products.row(i).status).toContainText('Saved');
  }
  await expect(page.getByText(/\d pending/)).toBeHidden();
  await expect.poll(() => server.inFlight()).toBe(0);

  await page.reload();
  for (const i of indexes) await expect(products.row(i).price).toHaveValue(last[i]);
});

test('every restock counts, on screen at once', async ({ products, server }) => {
  const row = products.row(0);
  const stock = (await server.newest())[0].stock + 30;
  await server.hold();
  await row.button('Restock').click({ clickCount: 3 });
  await expect(row.root.getByText(`${stock} in stock`)).toBeVisible();
  await server.release();
  await expect(row.status).toContainText('Restocked');
  await expect(row.root.getByText(`${stock} in stock`)).toBeVisible();
  expect((await server.newest())[0].stock).toBe(stock);
});

test('cancel takes the edit off the screen and reads the row again', async ({
  products,
  server,
}) => {
  const row = products.row(0);
  const [before] = await server.newest();
  await server.hold();
  await row.edit('price', '1');
  await expect.poll(() => server.inFlight()).toBe(1);
  await row.button('Cancel').click();
  await expect(row.price).toHaveValue(formatPrice(before.priceCents));
  await expect.poll(() => server.received('GET /api/products/:id')).toBe(1);

  // The server finishes the aborted write first, and the read finds it.
  await server.release();
  await expect(row.price).toHaveValue('$1.00');
});

test("after a lost answer the row shows the server's value", async ({ products, server }) => {
  const row = products.row(0);
  await server.setNetwork({ lostRate: 1 });
  await row.edit('price', '1');
  await expect(row.error).toContainText('Not confirmed. The server did not answer in time.');
  await expect.poll(() => server.received('GET /api/products/:id')).toBe(1);
  await expect(row.price).toHaveValue('$1.00');
  expect(await server.received(patch)).toBe(1);
});

test('a rollback leaves unfinished text alone', async ({ products, server }) => {
  const row = products.row(0);
  await server.hold();
  await row.edit('price', '0');
  await row.price.fill('12');
  await server.release();
  await expect(row.error).toBeVisible();
  await expect(row.price).toHaveValue('12');
});

test('typing replaces selected text, even if another value came in between', async ({
  page,
  products,
  server,
}) => {
  const row = products.row(0);
  await server.change((await server.newest())[0].id, { priceCents: 700 });
  await server.hold();
  await page.getByRole('button', { name: 'Reload' }).click();
  await row.price.press('ControlOrMeta+A');
  await server.release();
  await expect(row.price).toHaveValue('$7.00');
  await page.keyboard.type('12');
  await expect(row.price).toHaveValue('12');
});

test('Escape and malformed input send nothing', async ({ products, server }) => {
  const row = products.row(0);
  const before = await row.price.inputValue();
  await row.edit('price', 'free');
  await expect(row.error).toHaveText('Enter a price such as 19.99.');
  await row.price.press('Escape');
  await expect(row.price).toHaveValue(before);
  await products.add(' ', '5');
  await expect(products.form.getByRole('alert')).toHaveText('Enter a name.');
  expect((await server.traffic()).received).toEqual({ 'GET /api/products': 1 });
});

test('markup in a name shows as text', async ({ page, products }) => {
  const name = '<img src=x><b>Lamp</b>';
  await products.add(name, '5');
  await expect(products.named(name).status).toContainText(`${name}: Added`);
  await page.reload();
  await expect(products.row(0).name).toHaveValue(name);
  await products.row(1).edit('name', name);
  await expect(products.row(1).error).toContainText(`already named “${name}”`);
  await expect(page.locator('main img, main b')).toHaveCount(0);
});
