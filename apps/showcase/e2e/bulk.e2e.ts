import { expect } from '@playwright/test';
import { maxChunkSize } from '../contract/product';
import { undoWindow } from '../src/app/products/undo-window';
import { test } from './fixtures';

const patch = 'PATCH /api/products/:id';
const chunk = 'POST /api/products/bulk-update';
const everything = 'pageSize=10000';

test('a selection spans pages, and an edit changes it and no other row', async ({
  page,
  products,
  bulk,
  server,
}) => {
  await products.open();
  await products.row(0).checkbox.check();
  await page.getByRole('button', { name: 'Next' }).click();
  const second = (await server.list('sort=-id&pageSize=10&page=2'))[3];
  await products.named(second.name).checkbox.check();
  await bulk.setPrice('free');
  await expect(page.getByRole('alert')).toHaveText('Enter a price such as 19.99.');
  await bulk.form.getByLabel('New category').selectOption('Garden');
  await bulk.setPrice('7');

  await expect(bulk.summary).toHaveText('2 of 2 saved.');
  expect(await server.received(patch)).toBe(2);
  const changed = (await server.list(everything)).filter(({ version }) => version > 1);
  expect(changed).toMatchObject(
    [second.id, 10_000].map((id) => ({ id, category: 'Garden', priceCents: 700 })),
  );
});

test('another search drops the selection', async ({ products, bulk }) => {
  await products.open();
  await bulk.selectListed();
  await expect(bulk.form).toBeVisible();
  await products.search.fill('lamp');
  await expect(bulk.form).toBeHidden();
});

test('cancel stops a bulk, and what had not started is never sent', async ({
  products,
  bulk,
  server,
}) => {
  await products.open();
  await bulk.selectListed();
  await server.hold();
  await bulk.setPrice('7');
  await expect.poll(() => server.received(patch)).toBe(3);
  await expect(products.row(9).price).toHaveValue('$7.00');
  await bulk.button('Cancel').click();
  await expect(bulk.summary).toHaveText(
    '0 of 10 saved. 7 cancelled. 3 had already been sent, and may have been saved.',
  );
  await expect(products.row(9).price).not.toHaveValue('$7.00');

  await server.release();
  await expect(products.row(2).price).toHaveValue('$7.00');
  expect(await server.received(patch)).toBe(3);
});

test('10,000 edits on a flaky, rate-limited server each end saved or listed', async ({
  products,
  bulk,
  server,
}) => {
  test.setTimeout(240_000);
  await products.open();
  await bulk.selectAll('10,000');
  const before = await server.list(everything);
  // These fail alone, in chunks that otherwise succeed.
  const gone = [17, 4242, 9001];
  for (const id of gone) await server.delete(id);
  await server.setNetwork({ failureRate: 0.35, lostRate: 0.02, rateLimit: 2, jitter: 30 });
  await bulk.setPrice('7');
  await expect(bulk.button('Dismiss')).toBeVisible({ timeout: 200_000 });

  const { answered } = await server.traffic();
  expect(answered[429]).toBeGreaterThan(0);
  expect(answered[503]).toBeGreaterThan(0);
  await server.setNetwork({ failureRate: 0, lostRate: 0, rateLimit: 0 });
  const saved = new Set(
    (await server.list(everything)).filter((p) => p.priceCents === 700).map(({ id }) => id),
  );
  const lines = await bulk.failures.evaluateAll((items) =>
    items.map((item) => [item.children[0].textContent, item.children[1].textContent] as const),
  );
  const listed = new Map(lines);
  expect(before.filter(({ id, name }) => !saved.has(id) && !listed.get(name))).toEqual([]);
  // A listed row may be saved all the same, if an answer was lost. The counts must still add up.
  const count = (value: number): string => value.toLocaleString('en-US');
  await expect(bulk.summary).toHaveText(
    `${count(10_000 - listed.size)} of 10,000 saved. ${count(listed.size)} failed.`,
  );
  await expect(bulk.report.locator('progress')).toHaveJSProperty('value', 10_000);

  // By luck, every chunk may have got through. Products that are gone offer no retry.
  if (listed.size > gone.length) {
    const sent = await server.received(chunk);
    await bulk.button('Retry failed').click();
    await expect(bulk.summary).toHaveText(
      `${count(listed.size - 3)} of ${count(listed.size)} saved. 3 failed.`,
    );
    expect(await server.received(chunk)).toBe(sent + Math.ceil(listed.size / maxChunkSize));
  }
  await expect(bulk.failures).toHaveText(gone.map(() => /This product no longer exists\./));
  await expect(bulk.button('Retry failed')).toHaveCount(0);
  expect((await server.list(everything)).filter((p) => p.priceCents === 700)).toHaveLength(9997);
});

test('failures are listed with their reason, and retry sends only those', async ({
  products,
  bulk,
  server,
}) => {
  await products.open();
  const [first] = await server.newest();
  await products.row(0).checkbox.check();
  await products.row(1).checkbox.check();
  await server.setNetwork({ failureRate: 1 });
  await bulk.setPrice('7');
  await expect(bulk.failures).toHaveCount(2);
  await expect(bulk.failures.filter({ hasText: first.name })).toContainText('unavailable');
  expect(await server.received(patch)).toBe(2 * 4);

  await server.setNetwork({ failureRate: 0 });
  await products.row(1).button('Dismiss').click();
  await bulk.button('Retry failed').click();
  await expect(bulk.summary).toContainText('1 of 2 saved.');
  await expect(bulk.failures).toHaveCount(0);
  expect(await server.received(patch)).toBe(2 * 4 + 1);
  expect((await server.newest())[0].priceCents).toBe(700);
});

test("closing a report forgets its failures, and not a row's other ones", async ({
  products,
  bulk,
  server,
}) => {
  await products.open();
  await server.setNetwork({ failureRate: 1 });
  await products.row(0).edit('name', 'Oak Ladder');
  await expect(products.row(0).error).toBeVisible();
  await server.setNetwork({ failureRate: 0 });
  await bulk.selectListed();
  await bulk.setPrice('0');
  await expect(bulk.failures).toHaveCount(10);
  await bulk.button('Dismiss').click();
  await expect(products.row(1).error).toBeHidden();
  await expect(products.row(0).error).toContainText('unavailable');
});

test('a bulk delete can be cancelled unsent, and removes only what matches', async ({
  page,
  products,
  bulk,
  server,
}) => {
  const route = 'POST /api/products/bulk-delete';
  await page.clock.install();
  await products.open('?category=Bath');
  await bulk.selectAll('1,250');
  await bulk.form.getByRole('button', { name: 'Delete' }).click();
  await bulk.button('Cancel').click();
  await expect(bulk.summary).toHaveText('0 of 1,250 deleted. 1,250 cancelled.');
  await page.clock.runFor(undoWindow);
  expect(await server.received(route)).toBe(0);

  await bulk.selectAll('1,250');
  await bulk.form.getByRole('button', { name: 'Delete' }).click();
  await expect(bulk.summary).toHaveText('1,250 of 1,250 deleted.');
  await expect(page.getByRole('heading', { name: 'No products to show' })).toBeVisible();
  expect(await server.received(route)).toBe(1250 / maxChunkSize);
  expect(await server.list('category=Bath')).toEqual([]);
  expect(await server.list(everything)).toHaveLength(8750);
});

test('a bulk delete that is cancelled on its way says what may be gone, and reads no row by id', async ({
  page,
  products,
  bulk,
  server,
}) => {
  await page.clock.install();
  await products.open('?category=Bath');
  await bulk.selectAll('1,250');
  await server.hold();
  await bulk.form.getByRole('button', { name: 'Delete' }).click();
  await page.clock.runFor(undoWindow);
  await expect.poll(() => server.received('POST /api/products/bulk-delete')).toBe(1);
  await bulk.button('Cancel').click();
  await expect(bulk.summary).toHaveText(
    '0 of 1,250 deleted. 1,000 cancelled. 250 had already been sent, and may have been deleted.',
  );

  await server.release();
  await expect.poll(() => server.inFlight()).toBe(0);
  const left = await server.list('category=Bath&sort=-id&pageSize=10000');
  expect(left).toHaveLength(1000);
  await expect(products.named(left[0].name).checkbox).toBeVisible();
  expect(await server.received('GET /api/products/:id')).toBe(0);
});
