import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { test } from './fixtures';
import { png } from './images';

for (const [path, source, bar] of [
  ['products', 'products/product-store.ts', 'load, succeeded'],
  ['board', 'board/card-store.ts', 'load, succeeded'],
  ['lab', 'lab/lab-store.ts', 'exhaust, ignored'],
  ['endless', 'products/product-store.ts', 'load, succeeded'],
  ['dashboard', 'dashboard/dashboard-store.ts', 'read, succeeded'],
  ['uploads', 'uploads/upload-store.ts', 'upload, succeeded'],
  ['verify', 'verify/verify-store.ts', 'issue, succeeded'],
]) {
  test(`/${path} shows its requests and its store's source`, async ({ page, server }) => {
    // A timeline hears nothing before its first render, so the answers wait for that.
    await server.hold();
    await page.goto(`/${path}`);
    await expect(page.getByRole('button', { name: 'Clear history' })).toBeVisible();
    await server.release();
    if (path === 'uploads') await page.locator('input[type=file]').setInputFiles(png('a.png'));
    await expect(page.getByRole('option', { name: bar }).first()).toBeVisible();
    const file = readFileSync(new URL(`../src/app/${source}`, import.meta.url), 'utf8');
    await expect
      .poll(() => page.getByRole('group', { name: source }).textContent())
      .toContain(file.slice(file.indexOf('signalStore(')));
  });
}

test('the keyboard reaches a bar and reads its details', async ({ page, products, server }) => {
  await products.open();
  await products.row(0).edit('price', '0');
  await expect(products.row(0).error).toBeVisible();
  await server.hold();
  await products.row(0).edit('name', '<b>Oak</b>');
  const running = page.getByRole('option', { name: 'update, running' });
  await expect(running).toBeVisible();

  await page.getByRole('button', { name: 'Clear history' }).focus();
  await page.keyboard.press('Tab');
  await expect(running).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(page.getByRole('option', { name: 'update, failed', selected: true })).toBeFocused();
  const details = page.locator('request-timeline-details');
  await expect(details).toContainText('status: 422');
  await expect(details).toContainText(/Pending\s*update, running.*<b>Oak<\/b>/s);
  await page.keyboard.press('Escape');
  await expect(details).toBeHidden();
});
