import { expect, type Page } from '@playwright/test';
import { undoWindow } from '../src/app/products/undo-window';
import { test } from './fixtures';

function scrollTo(page: Page, share: number): Promise<void> {
  return page
    .getByRole('list', { name: 'Products' })
    .evaluate((list, part) => list.scrollTo(0, list.scrollHeight * part), share);
}

test.beforeEach(async ({ page }) => {
  await page.goto('/endless');
  await expect(page.getByText('250 of 10,000 loaded')).toBeVisible();
});

test('scrolling reaches all 10,000 products, with few in the page', async ({
  page,
  products,
  server,
}) => {
  const oldest = products.named((await server.list('pageSize=1'))[0].name);
  await expect(async () => {
    await scrollTo(page, 1);
    expect(await oldest.root.count()).toBe(1);
  }).toPass({ intervals: [30] });
  await expect(oldest.root).toHaveAttribute('aria-posinset', '10000');
  expect(await products.rows.count()).toBeLessThan(40);
});

test('a failed page keeps the rows and can be tried again', async ({ page, server }) => {
  await server.setNetwork({ failureRate: 1 });
  await scrollTo(page, 1);
  await expect(page.getByRole('alert')).toContainText('Could not load more products');
  await expect(page.getByText('250 of 10,000 loaded')).toBeVisible();
  await server.setNetwork({ failureRate: 0 });
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByText('500 of 10,000 loaded')).toBeVisible();
});

test('a search starts from the top', async ({ page, products }) => {
  await scrollTo(page, 0.5);
  await products.search.fill('desk');
  await expect(page.getByText('250 of 500 loaded')).toBeVisible();
  await expect(products.row(0).root).toHaveAttribute('aria-posinset', '1');
});

test('rows that scroll away come back with their text, focus and status', async ({
  page,
  products,
  server,
}) => {
  const [failed, saving, typing] = (await server.newest()).map(({ name }) => products.named(name));
  await failed.edit('price', '0');
  await expect(failed.error).toBeVisible();
  await server.hold();
  await saving.edit('price', '5');
  await typing.price.fill('12');

  await scrollTo(page, 0.5);
  await expect(typing.root).toHaveCount(0);
  await expect(products.rows.getByRole('alert')).toHaveCount(0);
  const texts = await products.rows
    .getByRole('textbox')
    .evaluateAll((fields) => fields.map((field) => (field as HTMLInputElement).value));
  expect(texts).not.toContain('12');

  await scrollTo(page, 0);
  await expect(failed.error).toBeVisible();
  await expect(saving.status).toContainText('Saving');
  await expect(typing.price).toBeFocused();
  await page.keyboard.type('3');
  await expect(typing.price).toHaveValue('123');
  expect(await server.received('PATCH /api/products/:id')).toBe(2);
});

test('PageDown and PageUp go on working when the focused row has scrolled away', async ({
  page,
  products,
  server,
}) => {
  const list = page.getByRole('list', { name: 'Products' });
  const { height } = (await list.boundingBox()) ?? { height: NaN };
  const press = async (key: string): Promise<number> => {
    await list.evaluate((element) => {
      element.removeAttribute('data-rests');
      element.addEventListener('scrollend', () => element.setAttribute('data-rests', ''));
    });
    await page.keyboard.press(key);
    await expect(list).toHaveAttribute('data-rests');
    return list.evaluate((element) => element.scrollTop);
  };
  await products.row(0).checkbox.focus();
  for (let i = 0; i < 3; i++) await press('PageDown');
  await expect(list).toBeFocused();
  const reached = await press('PageDown');
  expect(reached).toBeGreaterThan(3 * height);
  expect(await press('PageUp')).toBeLessThan(reached);
  await products.expectProducts(await server.list('sort=-id&pageSize=250'));
});

test('a delete hands the focus to the next row', async ({ page, products, server }) => {
  const [, deleted, next] = (await server.newest()).map(({ name }) => products.named(name));
  await page.clock.install();
  await deleted.button('Delete').press('Enter');
  await page.clock.fastForward(undoWindow);
  await expect(deleted.root).toBeHidden();
  await expect(next.root).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(next.checkbox).toBeFocused();
  await products.expectProducts(await server.list('sort=-id&pageSize=250'));
});
