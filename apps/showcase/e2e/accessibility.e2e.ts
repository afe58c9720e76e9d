import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { test } from './fixtures';
import { png } from './images';

async function expectAccessible(page: Page): Promise<void> {
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  const overflow = await page.locator('html').evaluate((el) => el.scrollWidth - el.clientWidth);
  expect(overflow).toBe(0);
}

for (const colorScheme of ['light', 'dark'] as const) {
  for (const width of [1280, 360]) {
    test.describe(`${colorScheme}, ${width} px wide`, () => {
      test.use({ colorScheme, viewport: { width, height: 800 } });

      test('rows in every state pass axe and fit the screen', async ({
        page,
        products,
        server,
      }) => {
        await products.open();
        await products.row(0).edit('price', '5');
        await expect(products.row(0).status).toContainText('Saved');
        await products.row(1).edit('price', '0');
        await expect(products.row(1).error).toBeVisible();
        await products.row(2).edit('price', 'free');
        await products.row(4).button('Details').click();
        await expect(products.row(4).root).toContainText('Price rank');
        await products.add('', '');
        await server.hold();
        await products.row(3).edit('price', '5');
        await expect(products.row(3).status).toContainText('Saving');
        await expectAccessible(page);
      });

      test('the dashboard passes axe, and every link is in sight', async ({ page, server }) => {
        await server.setNetwork({ failureRate: 1 });
        await page.goto('/dashboard');
        const retry = page.getByRole('button', { name: 'Retry' });
        await expect(retry).toHaveCount(15);
        for (const link of await page.getByRole('navigation').getByRole('link').all()) {
          await expect(link).toBeInViewport({ ratio: 0.99 });
        }
        await server.setNetwork({ failureRate: 0 });
        await retry.first().click();
        await expect(page.getByRole('listitem').first()).toContainText('10,000');
        await server.hold();
        await retry.first().click();
        await expectAccessible(page);
      });

      test('uploads in every state pass axe and fit the screen', async ({ page, server }) => {
        await page.goto('/uploads');
        const field = page.locator('input[type=file]');
        await field.setInputFiles([png(`${'long'.repeat(30)}.png`), png('empty.png', 0)]);
        await expect(page.getByRole('listitem').first()).toContainText('Uploaded');
        await server.hold();
        await field.setInputFiles(['a', 'b', 'c', 'd'].map((name) => png(`${name}.png`)));
        await expect(page.getByRole('listitem').last()).toContainText('Waiting');
        await expectAccessible(page);
      });

      test('the race lab and a selected bar pass axe and fit the screen', async ({ page }) => {
        await page.goto('/lab');
        await expect(page.getByRole('listitem', { name: 'latest' })).toContainText('Right');
        await page.getByRole('option', { name: 'switch, superseded' }).first().click();
        await expect(page.getByText('Confirmed', { exact: true })).toBeVisible();
        await expectAccessible(page);
      });

      test('the code form passes axe and fits the screen', async ({ page }) => {
        await page.goto('/verify');
        await page.getByRole('button', { name: 'Verify' }).click();
        await expect(page.getByText('Enter the six digits')).toBeVisible();
        await expectAccessible(page);
      });

      test('bulk work and undo pass axe and fit the screen', async ({ page, products, bulk }) => {
        await products.open();
        await bulk.selectListed();
        await bulk.setPrice('0');
        await expect(bulk.failures).toHaveCount(10);
        await products.row(0).checkbox.check();
        await products.row(1).button('Delete').click();
        await expect(products.row(1).button('Undo')).toBeVisible();
        await expectAccessible(page);
      });

      test('the board and its form pass axe and fit the screen', async ({
        page,
        board,
        server,
      }) => {
        await board.open();
        await board.addColumn('doing');
        await expect(board.column('doing').getByRole('alert')).toBeVisible();
        await board.addCard('doing', 'long'.repeat(20));
        await server.setNetwork({ failureRate: 1 });
        await board.grip('Choose product photos').press('ArrowUp');
        await expect(board.card('Choose product photos')).toContainText('Not moved');
        await server.setNetwork({ failureRate: 0 });
        await board.edit('Draw the empty states', { Title: 'Redraw the icons' });
        await expect(board.dialog).toContainText('already titled');
        await expectAccessible(page);
        await page.keyboard.press('Escape');
        await server.hold();
        await board.addCard('To do', 'Print the labels');
        await expect(board.card('Print the labels')).toContainText('Saving');
        await expectAccessible(page);
      });

      test('the endless view passes axe and fits the screen', async ({ page, products }) => {
        await page.goto('/endless');
        await products.row(0).edit('price', '0');
        await expect(products.row(0).error).toBeVisible();
        await expectAccessible(page);
      });
    });
  }
}

test('a failed list passes axe', async ({ page, server }) => {
  await server.setNetwork({ failureRate: 1 });
  await page.goto('/');
  await expect(page.getByRole('alert')).toBeVisible();
  await expectAccessible(page);
});

test('the keyboard edits, retries and deletes, and keeps its place', async ({
  page,
  products,
  server,
}) => {
  await products.open();
  const row = products.row(1);
  await server.setNetwork({ failureRate: 1 });
  await server.hold();
  await products.row(0).button('Delete').focus();
  await page.keyboard.press('Tab');
  await expect(row.checkbox).toBeFocused();
  await page.keyboard.press('Tab');
  await page.keyboard.type('Oak Ladder');
  await page.keyboard.press('Enter');
  await expect(row.status).toContainText('Oak Ladder: Saving');
  await expect(row.name).toBeFocused();
  await server.release();
  await expect(row.error).toBeVisible();
  await expect(row.name).toBeFocused();

  await server.setNetwork({ failureRate: 0 });
  await row.button('Retry').press('Enter');
  await expect(row.status).toContainText('Oak Ladder: Saved');
  await expect(row.root).toBeFocused();

  await row.button('Delete').press('Enter');
  await expect(page.locator('[aria-live]')).toHaveText('Oak Ladder: Deleted');
  await expect(products.named('Oak Ladder').root).toBeHidden();
  await expect(products.row(1).root).toBeFocused();
});
