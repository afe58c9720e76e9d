import { AxeBuilder } from '@axe-core/playwright';
import { type APIRequestContext, expect as baseExpect } from '@playwright/test';
import { type ItemDraft, shoppingUrl } from '../contract/shopping';
import { BrowserProfile } from './browser-profile';
import { test as base } from './fixtures';
import { png } from './images';
import { itemsOn, ShoppingView } from './shopping-view';

// The writes that a dead browser had claimed are taken over after 12 seconds.
const expect = baseExpect.configure({ timeout: 45_000 });

const test = base.extend<{ profile: BrowserProfile }>({
  profile: async ({ baseURL }, use, testInfo) => {
    const profile = new BrowserProfile(testInfo.outputPath('profile'), baseURL);
    await use(profile);
    await profile.close();
    expect(profile.errors).toEqual([]);
  },
});

test.describe.configure({ timeout: 240_000 });

async function changeAsSomeoneElse(
  request: APIRequestContext,
  id: number,
  data: Partial<ItemDraft>,
): Promise<void> {
  const headers = { 'If-Match': '*' };
  await request.patch(`${shoppingUrl}/${id}`, { data, headers, failOnStatusCode: true });
}

test('offline edits of two tabs outlive the browser, and reach the server once', async ({
  profile,
  request,
  server,
}) => {
  let browser = await profile.open();
  const first = await new ShoppingView(await browser.newPage()).open();
  const second = await new ShoppingView(await browser.newPage()).open();
  await browser.setOffline(true);
  await expect(first.status).toContainText('Offline');
  await expect(second.status).toContainText('Offline');

  await first.add('Tea');
  await first.edit('Apples', 'Quantity', '6');
  await first.edit('Milk', 'Quantity', '2');
  await second.add('Rice');
  await second.edit('Tea', 'Quantity', '3');
  await second.edit('Bread', 'Name', 'Rye bread');
  await second.row('Coffee').getByRole('button', { name: 'Remove' }).click();
  await first.row('Rice').getByLabel('Bought').check();
  const edited = ['1 Rice, bought', '1 Rye bread', '2 Milk', '3 Tea', '6 Apples'];
  for (const tab of [first, second]) await expect.poll(() => tab.items()).toEqual(edited);
  await profile.close();

  await changeAsSomeoneElse(request, 2, { quantity: 4 });
  await changeAsSomeoneElse(request, 4, { quantity: 5 });

  browser = await profile.open({ offline: true, unplugged: true });
  const cutOff = await new ShoppingView(await browser.newPage()).open();
  // The worker's answer when it cannot reach the server either: the page came from its cache.
  expect(await cutOff.page.evaluate(async () => (await fetch('uncached.txt')).status)).toBe(504);
  await expect.poll(() => cutOff.items()).toEqual(edited);
  await profile.close();

  browser = await profile.open({ offline: true });
  const tab = await new ShoppingView(await browser.newPage()).open();
  await expect.poll(() => tab.items()).toEqual(edited);
  await expect(tab.status).toHaveText('Offline 8 edits wait');
  const other = await new ShoppingView(await browser.newPage()).open();

  await browser.setOffline(false);
  await expect(tab.status).toHaveText('Online 1 edit needs you');
  const prompt = tab.page.getByRole('group', { name: 'Conflict in Milk' });
  await expect(prompt.getByRole('row', { name: 'Quantity' }).getByRole('cell')).toHaveText([
    '1',
    '2',
    '5',
  ]);
  expect(await itemsOn(request)).toContain('5 Milk');
  await prompt.getByRole('button', { name: 'Keep mine' }).click();

  const merged = ['1 Rice, bought', '2 Milk', '3 Tea', '4 Rye bread', '6 Apples'];
  for (const each of [tab, other]) {
    await expect(each.status).toHaveText('Online All edits saved');
    await expect.poll(() => each.items()).toEqual(merged);
  }
  expect(await itemsOn(request)).toEqual(merged);
  // The server would hide a repeat behind its idempotency key, so count what it received.
  expect(await server.received(`POST ${shoppingUrl}`)).toBe(2);
});

test('a browser killed in the middle of a drain loses no edit and doubles none', async ({
  profile,
  request,
  server,
}) => {
  const browser = await profile.open();
  const tab = await new ShoppingView(await browser.newPage()).open();
  await browser.setOffline(true);
  await expect(tab.status).toContainText('Offline');
  const names = Array.from({ length: 20 }, (_, index) => `Spice ${index}`);
  await tab.edit('Milk', 'Quantity', '2');
  for (const name of names) await tab.add(name);
  await tab.edit('Spice 8', 'Quantity', '7');
  await expect(tab.status).toHaveText('Offline 22 edits wait');
  const edited = await tab.items();

  // Six writes are answered. The next six are applied but never answered, and the rest wait.
  await server.hold();
  await browser.setOffline(false);
  await expect.poll(() => server.inFlight()).toBeGreaterThanOrEqual(6);
  await server.setNetwork({ lostRate: 1 });
  await server.release();
  await expect.poll(() => itemsOn(request)).toContain('1 Spice 8');
  await profile.kill();
  expect((await itemsOn(request)).length).toBeLessThan(edited.length);

  await server.setNetwork({ lostRate: 0 });
  const next = await new ShoppingView(await (await profile.open()).newPage()).open();
  await expect.poll(() => itemsOn(request)).toEqual(edited);
  await expect(next.status).toHaveText('Online All edits saved');
  await expect.poll(() => next.items()).toEqual(edited);
  expect(await server.received(`POST ${shoppingUrl}`)).toBeGreaterThan(names.length);
});

test('conflicts ask by field, pass axe and fit the screen', async ({ page, request }, testInfo) => {
  const list = await new ShoppingView(page).open();
  const offline = page.getByRole('switch', { name: 'Offline' });
  await offline.click();
  await list.edit('Apples', 'Quantity', '6');
  await list.row('Bread').getByRole('button', { name: 'Remove' }).click();
  await page.getByRole('button', { name: 'Save as someone else' }).click();
  await expect(page.getByText('The server now has 12 × Apples.')).toBeVisible();
  await changeAsSomeoneElse(request, 2, { name: 'Sourdough', isBought: true });
  await offline.click();
  await expect(list.status).toHaveText('Online 2 edits need you');
  await offline.click();
  await list.add('Tea');

  for (const colorScheme of ['light', 'dark'] as const) {
    for (const width of [1280, 360]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const path = testInfo.outputPath(`${colorScheme}-${width}.png`);
      await page.screenshot({ path, fullPage: true });
      expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
      expect(await page.locator('html').evaluate((el) => el.scrollWidth - el.clientWidth)).toBe(0);
    }
  }

  await offline.click();
  await list.row('Apples').getByRole('button', { name: 'Take theirs' }).press('Enter');
  await expect(list.row('Apples').getByLabel('Bought')).toBeFocused();
  await expect(list.row('Sourdough').getByRole('cell', { name: 'Removed' })).toHaveCount(2);
  await list.row('Sourdough').getByRole('button', { name: 'Keep mine' }).click();
  await expect(list.status).toHaveText('Online All edits saved');
  const settled = ['1 Coffee', '1 Milk', '1 Tea', '12 Apples'];
  await expect.poll(() => list.items()).toEqual(settled);
  expect(await itemsOn(request)).toEqual(settled);
});

test('taking theirs keeps an edit of another field', async ({ page, request }) => {
  const list = await new ShoppingView(page).open();
  const offline = page.getByRole('switch', { name: 'Offline' });
  await offline.click();
  await list.edit('Apples', 'Name', 'Pears');
  await list.edit('Pears', 'Quantity', '6');
  await changeAsSomeoneElse(request, 1, { quantity: 12 });
  await offline.click();
  await list.row('Pears').getByRole('button', { name: 'Take theirs' }).click();
  await expect(list.status).toHaveText('Online All edits saved');
  expect(await itemsOn(request)).toContain('12 Pears');
  expect(await list.items()).toEqual(await itemsOn(request));
});

test('each field in conflict can go its own way, across a reload', async ({
  page,
  request,
}, testInfo) => {
  const list = await new ShoppingView(page).open();
  const offline = page.getByRole('switch', { name: 'Offline' });
  await offline.click();
  await list.edit('Apples', 'Name', 'Pears');
  await list.edit('Pears', 'Quantity', '6');
  await changeAsSomeoneElse(request, 1, { name: 'Plums', quantity: 12 });
  await offline.click();
  await expect(list.status).toHaveText('Online 2 edits need you');
  await page.screenshot({ path: testInfo.outputPath('choices.png') });
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await page.getByRole('button', { name: 'Name: use Pears' }).press('Enter');
  await expect(list.status).toHaveText('Online 1 edit needs you');
  await expect(list.row('Pears').getByLabel('Bought')).toBeFocused();
  await page.reload();
  await expect(list.row('Pears').getByRole('rowheader')).toHaveText(['Quantity']);
  await page.getByRole('button', { name: 'Take theirs' }).click();
  await expect(list.status).toHaveText('Online All edits saved');
  expect(await itemsOn(request)).toContain('12 Pears');
  await expect.poll(() => list.items()).toEqual(await itemsOn(request));
});

test('an edit of an item that someone else removed is reported', async ({ page, request }) => {
  const list = await new ShoppingView(page).open();
  await request.delete(`${shoppingUrl}/1`, { headers: { 'If-Match': '*' } });
  await list.edit('Apples', 'Quantity', '6');
  await expect(list.status).toHaveText('Online 1 edit needs you');

  await page.reload();
  await expect(page.getByText('An edit was not saved. This item is no longer')).toBeVisible();
  await page.getByRole('button', { name: 'Discard' }).click();
  await expect(list.status).toHaveText('Online All edits saved');
});

test('the list loads again once a saved edit shows that the server is back', async ({
  page,
  request,
}) => {
  const list = await new ShoppingView(page).open();
  const alert = page.getByRole('main').getByRole('alert');
  // The browser stays online, so no event tells the page of the server's return.
  await page.route('**/api/**', (route) => route.abort('connectionrefused'));
  await page.reload();
  await expect(alert).toContainText('The server cannot be reached.');
  await list.add('Tea');
  await expect(list.status).toHaveText('1 edit waits');
  await changeAsSomeoneElse(request, 2, { name: 'Sourdough' });

  await page.unrouteAll();
  await expect(list.status).toHaveText('Online All edits saved');
  await expect(list.row('Sourdough')).toBeVisible();
  await expect(alert).toHaveCount(0);
  expect(await itemsOn(request)).toContain('1 Tea');
  expect(await list.items()).toEqual(await itemsOn(request));
});

test('the page notices by itself that the server is back', async ({ page, request }) => {
  const list = await new ShoppingView(page).open();
  const alert = page.getByRole('main').getByRole('alert');
  await page.route('**/api/**', (route) => route.abort('connectionrefused'));
  await page.reload();
  await expect(alert).toHaveText([/^The server cannot be reached\./]);
  await expect(list.status).toHaveText('All edits saved');
  await changeAsSomeoneElse(request, 2, { name: 'Sourdough' });

  await page.unrouteAll();
  await expect(list.status).toHaveText('Online All edits saved');
  await expect(alert).toHaveCount(0);
  await expect.poll(() => list.items()).toEqual(await itemsOn(request));
});

test('a refused name has one message and no Retry, until it is corrected', async ({
  page,
  request,
}) => {
  const list = await new ShoppingView(page).open();
  const row = page.locator('app-item-row').first();
  const messages = ['A name has 1 to 60 characters.', 'Not saved.'];
  await list.edit('Apples', 'Name', '  ');
  await expect(row.getByRole('alert')).toHaveText(messages);
  await expect(row.getByRole('button', { name: 'Retry' })).toHaveCount(0);
  await page.reload();
  await expect(row.getByRole('alert')).toHaveText(messages);

  await row.getByLabel('Name').fill('Pears');
  await page.keyboard.press('Enter');
  await expect(list.status).toHaveText('Online All edits saved');
  await expect(row.getByRole('alert')).toHaveCount(0);
  await expect.poll(() => itemsOn(request)).toContain('1 Pears');
  expect(await list.items()).toEqual(await itemsOn(request));
});

test('the service worker leaves the other pages and the API alone', async ({ page }) => {
  await page.goto('/uploads');
  await expect(page.getByRole('heading', { name: 'Uploads' })).toBeVisible();
  expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);

  await new ShoppingView(page).open();
  expect((await page.goto('/uploads'))?.fromServiceWorker()).toBe(false);
  const upload = page.waitForResponse('**/api/uploads/*');
  await page.locator('input[type=file]').setInputFiles(png('photo.png'));
  expect((await upload).fromServiceWorker()).toBe(false);

  const isProgressReported = await page.evaluate(
    () =>
      new Promise<boolean>((resolve) => {
        const request = new XMLHttpRequest();
        request.upload.onprogress = () => resolve(true);
        request.onloadend = () => resolve(false);
        request.open('PUT', '/api/uploads/probe');
        request.send(new Blob([new Uint8Array(100_000)], { type: 'image/png' }));
      }),
  );
  expect(isProgressReported).toBe(true);
});
