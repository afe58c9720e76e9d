import { expect, type Page } from '@playwright/test';
import { test } from './fixtures';

async function expectLesson(page: Page): Promise<void> {
  for (const [name, screen, server, verdict] of [
    ['latest', 'Lamp', 'Lamp', 'Right in 2 saves'],
    ['concat', 'Lamp', 'Lamp', 'Right in 4 saves'],
    ['exhaust', 'L', 'L', 'Edits lost'],
    ['switch', 'Lamp', 'L', 'Out of sync'],
    ['merge', 'Lamp', 'L', 'Out of sync'],
    ['toggle', '–', 'L', 'Out of sync'],
  ]) {
    const card = page.getByRole('listitem', { name });
    await expect(card).toContainText(verdict);
    await expect(card.getByRole('definition')).toHaveText([screen, server]);
  }
}

test('the race runs by itself, and ends alike again on a failing network', async ({
  page,
  server,
}) => {
  await page.goto('/lab');
  await expectLesson(page);
  await server.setNetwork({ failureRate: 1, jitter: 2000 });
  await page.getByRole('button', { name: 'Run again' }).dblclick();
  await expect(page.getByRole('button', { name: 'Running' })).toBeVisible();
  await expectLesson(page);
  await expect(page.getByRole('listbox').getByRole('option')).toHaveCount(2 * 6 * 4);
});

test('a race that cannot reach the server says so, and can run again', async ({ page }) => {
  await page.route('**/api/races/**', (route) => route.abort());
  await page.goto('/lab');
  await expect(page.getByRole('alert')).toContainText("Could not read the server's values");
  await expect(page.getByRole('listitem', { name: 'latest' })).toContainText('Failed');
  await page.unrouteAll();
  await page.getByRole('button', { name: 'Run again' }).click();
  await expectLesson(page);
});
