import { expect, type Locator, type Page } from '@playwright/test';
import { maxImageBytes } from '../contract/upload';
import { test } from './fixtures';
import { png, type TestFile } from './images';
import { warnsOnLeave } from './warns-on-leave';

const route = 'PUT /api/uploads/:id';

const row = (page: Page, index: number): Locator => page.locator('app-upload-row').nth(index);
const status = (page: Page, index: number): Locator => row(page, index).getByRole('status');

/** Returns a reader of the bytes that the server has, for each file in the order first sent. */
async function upload(page: Page, files: TestFile[]): Promise<() => Promise<number[]>> {
  const urls = new Set<string>();
  page.on('request', (request) => request.method() === 'PUT' && urls.add(request.url()));
  await page.locator('input[type=file]').setInputFiles(files);
  return () =>
    Promise.all(
      [...urls].map(async (url) => (await (await page.request.get(url)).json()).receivedBytes),
    );
}

test.beforeEach(({ page }) => page.goto('/uploads'));

test('images go three at a time, and each arrives whole', async ({ page, server }) => {
  const sizes = [1000, 2000, 3000, 4000, maxImageBytes];
  await server.hold();
  const received = await upload(
    page,
    sizes.map((size) => png(`${size}.png`, size)),
  );
  await expect.poll(() => server.inFlight()).toBe(3);
  await expect(status(page, 3)).toContainText('Waiting');
  await server.release();
  await expect(page.getByRole('status').filter({ hasText: 'Uploaded' })).toHaveCount(5);
  expect(await server.traffic()).toMatchObject({ peakInFlight: 3, received: { [route]: 5 } });
  expect(await received()).toEqual(sizes);
});

test('a row shows its progress, and a cancel midway leaves the server nothing', async ({
  page,
  server,
}) => {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Network.enable');
  await devtools.send('Network.emulateNetworkConditions', {
    offline: false,
    latency: 0,
    downloadThroughput: -1,
    uploadThroughput: 100_000,
  });
  // Held, so that the cancel comes before any answer however slow the test is.
  await server.hold();
  const received = await upload(page, [png('large.png', 5_000_000)]);
  await expect(row(page, 0)).toContainText(/ [1-9]\d?% of\s+5\.0 MB/);
  await expect(row(page, 0).getByRole('progressbar')).toHaveAttribute('value', /^[1-9]\d?$/);
  await row(page, 0).getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => server.received('GET /api/uploads/:id')).toBe(1);
  await server.release();
  await expect(status(page, 0)).toHaveText('large.png: Cancelled');
  expect(await received()).toEqual([0]);
});

test('a second click cancels one upload, and a third sends it again', async ({ page, server }) => {
  await server.hold();
  const received = await upload(page, [png('a.png', 1000), png('b.png', 2000)]);
  await expect.poll(() => server.inFlight()).toBe(2);
  await row(page, 0).getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => server.received('GET /api/uploads/:id')).toBe(1);
  await server.release();
  await expect(status(page, 0)).toHaveText('a.png: Cancelled');
  await expect(status(page, 1)).toHaveText('b.png: Uploaded');
  expect(await received()).toEqual([0, 2000]);
  expect(await server.received(route)).toBe(2);

  await row(page, 0).getByRole('button', { name: 'Upload' }).click();
  await expect(status(page, 0)).toHaveText('a.png: Uploaded');
  expect(await received()).toEqual([1000, 2000]);
  expect(await server.received(route)).toBe(3);
});

test('a cancel that comes too late shows the image as uploaded', async ({ page, server }) => {
  await server.setNetwork({ lostRate: 1 });
  const received = await upload(page, [png('a.png', 1000)]);
  await expect.poll(received).toEqual([1000]);
  await row(page, 0).getByRole('button', { name: 'Cancel' }).click();
  await expect(status(page, 0)).toHaveText('a.png: Uploaded');
  expect(await server.received(route)).toBe(1);
});

test('files of a wrong type or size are not sent, and a false image is refused', async ({
  page,
  server,
}) => {
  await upload(page, [
    { name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('notes') },
    png('huge.png', maxImageBytes + 1),
    png('empty.png', 0),
    { ...png('false.png'), buffer: Buffer.from('notes') },
    png('good.png'),
  ]);
  await expect(page.locator('app-upload-row').getByRole('status')).toContainText([
    'Choose a PNG, JPEG or WebP image.',
    'at most 10 MB',
    'This file is empty.',
    'not the kind of image',
    'Uploaded',
  ]);
  expect(await server.received(route)).toBe(2);
  await page.getByRole('button', { name: 'Clear finished' }).click();
  await expect(page.locator('app-upload-row')).toHaveCount(4);
  for (const name of ['notes.txt', 'huge.png', 'empty.png', 'false.png']) {
    await page.getByRole('button', { name: `Remove ${name}` }).click();
  }
  await expect(page.locator('app-upload-row')).toHaveCount(0);
  await expect(page.getByRole('button', { name: 'Choose images' })).toBeFocused();
  expect(await warnsOnLeave(page)).toBe(false);
});

test('a failed upload outlives "Clear finished", and can be sent again', async ({
  page,
  server,
}) => {
  const received = await upload(page, [png('a.png', 1000)]);
  await expect(status(page, 0)).toHaveText('a.png: Uploaded');
  await server.setNetwork({ failureRate: 1 });
  await upload(page, [png('b.png', 2000)]);
  await expect(status(page, 1)).toContainText('unavailable');
  await page.getByRole('button', { name: 'Clear finished' }).click();
  await expect(page.locator('app-upload-row').getByRole('status')).toHaveText([
    /b\.png.*unavailable/,
  ]);
  expect(await warnsOnLeave(page)).toBe(true);

  await server.setNetwork({ failureRate: 0 });
  await row(page, 0).getByRole('button', { name: 'Upload' }).click();
  await expect(status(page, 0)).toHaveText('b.png: Uploaded');
  expect(await received()).toEqual([1000, 2000]);
});

test('leaving during an upload warns, also from another page', async ({ page, server }) => {
  await server.hold();
  const received = await upload(page, [png('a.png', 1000)]);
  await page.getByRole('link', { name: 'Verify' }).click();
  await expect(page.getByRole('heading', { name: 'Verify' })).toBeVisible();
  const asked = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe('beforeunload');
  await (await asked).dismiss();

  await server.release();
  await page.getByRole('link', { name: 'Uploads' }).click();
  await expect(status(page, 0)).toHaveText('a.png: Uploaded');
  expect(await warnsOnLeave(page)).toBe(false);
  expect(await received()).toEqual([1000]);
});
