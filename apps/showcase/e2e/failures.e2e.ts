import { expect } from '@playwright/test';
import { test } from './fixtures';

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
