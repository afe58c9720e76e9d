import { expect } from '@playwright/test';
import { test } from './fixtures';
import { RowView } from './products-view';
import { warnsOnLeave } from './warns-on-leave';

for (const path of ['/products', '/endless']) {
  test(`on ${path}, text that was not saved stays, and only a refusal has no Retry`, async ({
    page,
    products,
    server,
  }) => {
    const [first, second] = await server.newest();
    const row = products.row(0);
    await page.goto(path);
    await row.edit('name', second.name);
    await expect(row.error).toContainText('Another product is already named');
    await expect(row.name).toHaveValue(second.name);
    await expect(row.name).toHaveAttribute('aria-invalid', 'true');
    await expect(row.button('Retry')).toBeHidden();
    await row.name.press('End');
    await page.keyboard.type(' II');
    await page.keyboard.press('Enter');
    await expect(row.status).toContainText('Saved');

    await server.setNetwork({ failureRate: 1 });
    await row.edit('price', '12.5');
    await expect(row.error).toContainText('The server is unavailable');
    await expect(row.price).toHaveValue(/^(12\.5|\$12\.50)$/);
    await server.setNetwork({ failureRate: 0 });
    await row.button('Retry').click();
    await expect(row.status).toContainText('Saved');

    await row.edit('price', '0');
    await row.button('Dismiss').click();
    const saved = await server.list(`sort=-id&pageSize=${path === '/products' ? 10 : 250}`);
    expect(saved[0]).toMatchObject({ id: first.id, name: `${second.name} II`, priceCents: 1250 });
    await products.expectProducts(saved);
  });
}

test('a refused draft or bulk edit has no Retry while its values are the same', async ({
  page,
  products,
  bulk,
  server,
}) => {
  await products.open();
  const draft = await products.add('Oak Ladder', '0');
  await expect(draft.error).toContainText('Price must be between');
  await expect(draft.button('Retry')).toBeHidden();
  await draft.button('Dismiss').click();

  await products.row(0).checkbox.check();
  await bulk.setPrice('0');
  await expect(bulk.summary).toContainText('1 failed.');
  await expect(page.getByRole('button', { name: /^Retry/ })).toHaveCount(0);
  await bulk.button('Dismiss').click();
  await products.expectProducts(await server.newest());
});

test('leaving asks about text that is typed and not sent, also on another page', async ({
  page,
  products,
  server,
}) => {
  await products.open();
  const row = products.named((await server.newest())[0].name);
  await row.edit('price', 'free');
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(row.root).toBeHidden();
  expect(await warnsOnLeave(page)).toBe(true);
  await page.getByRole('button', { name: 'Previous' }).click();
  await expect(row.price).toHaveValue('free');
  await row.price.press('Escape');
  expect(await warnsOnLeave(page)).toBe(false);

  await products.form.getByLabel('Name').fill('Oak');
  expect(await warnsOnLeave(page)).toBe(true);
  await products.form.getByLabel('Name').clear();
  expect(await warnsOnLeave(page)).toBe(false);
  await products.expectProducts(await server.newest());
});

test('on a phone, failures of other pages are reached and settled, and leaving asks until then', async ({
  page,
  products,
  server,
}) => {
  const dialogs: string[] = [];
  page.on('dialog', (dialog) => {
    dialogs.push(dialog.type());
    void dialog.dismiss();
  });
  await page.setViewportSize({ width: 360, height: 640 });
  await products.open();
  const before = await server.newest();
  await products.row(0).edit('price', '0');
  await expect(products.row(0).error).toBeVisible();
  await server.setNetwork({ failureRate: 1 });
  await products.row(1).edit('name', 'Oak Ladder');
  await expect(products.row(1).error).toBeVisible();
  await server.setNetwork({ failureRate: 0 });
  await expect((await products.add('Ash Ladder', '0')).error).toBeVisible();
  await server.delete(before[2].id);
  await products.row(2).edit('price', '3');
  await expect(products.failedButton).toHaveText('4 failed');
  await products.search.fill('kettle');
  await products.expectProducts(await server.list('sort=-id&pageSize=10&search=kettle'));
  await page.close({ runBeforeUnload: true });
  await expect.poll(() => dialogs).toEqual(['beforeunload']);

  await products.failedButton.click();
  await expect(products.failedRows).toHaveCount(4);
  const next = new RowView(products.failedRows.first());
  await expect(next.error).toContainText('Price must be between');
  await next.edit('price', '7');
  await expect(products.failedRows).toHaveCount(3);
  await expect(next.root).toBeFocused();
  await expect(next.name).toHaveValue('Oak Ladder');
  await next.button('Retry').click();
  await expect(products.failedRows).toHaveCount(2);
  await next.edit('price', '8');
  await expect(products.failedRows).toHaveCount(1);
  await expect(next.error).toContainText('This product no longer exists.');
  await expect(next.button('Retry')).toBeHidden();
  await next.button('Dismiss').click();
  await expect(page.getByText('None is left.')).toBeVisible();

  await page.goto('/products');
  expect(dialogs).toHaveLength(1);
  const after = await server.newest();
  expect(after.slice(0, 3)).toMatchObject([
    { name: 'Ash Ladder', priceCents: 800 },
    { id: before[0].id, priceCents: 700 },
    { id: before[1].id, name: 'Oak Ladder' },
  ]);
  await products.expectProducts(after);
});
