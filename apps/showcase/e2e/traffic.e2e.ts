import { expect } from '@playwright/test';
import { test } from './fixtures';

const patch = 'PATCH /api/products/:id';

test('undo sends no delete, and keeps an edit that was still waiting', async ({
  page,
  products,
  server,
}) => {
  await products.open();
  const [kept, deleted] = await server.newest();
  const row = products.named(kept.name);
  await server.hold();
  await row.edit('price', '1');
  await row.edit('price', '2');
  await row.button('Delete').click();
  await row.button('Undo').click();
  await expect(page.getByRole('option', { name: 'delete, cancelled' })).toBeVisible();
  await server.release();

  // By the time this later delete is sent, the first would have been too.
  await products.named(deleted.name).button('Delete').click();
  await expect(products.named(deleted.name).root).toBeHidden();
  expect(await server.received('DELETE /api/products/:id')).toBe(1);
  expect((await server.newest())[0]).toMatchObject({ id: kept.id, priceCents: 200 });
});

test('typed notes are saved in one request, once the typing pauses', async ({
  page,
  products,
  server,
}) => {
  await page.clock.install();
  await products.open();
  const row = products.row(0);
  await row.button('Details').click();
  await expect(row.root).toContainText('Price rank');
  await page.clock.pauseAt(Date.now() + 10_000);
  await row.notes.pressSequentially('Ships in <b>two</b> boxes ');
  expect(await server.received(patch)).toBe(0);
  await page.clock.resume();
  await expect(row.status).toContainText('Saved');
  await expect(row.notes).toHaveValue('Ships in <b>two</b> boxes ');
  await expect(row.notes).toBeFocused();
  expect(await server.received(patch)).toBe(1);
  expect((await server.newest())[0].notes).toBe('Ships in <b>two</b> boxes ');
});

test('notes that another user changes while they are selected are typed over', async ({
  page,
  products,
  server,
}) => {
  const [{ id }] = await server.newest();
  await server.change(id, { notes: 'Fragile' });
  await products.open();
  const row = products.row(0);
  await page.getByRole('switch', { name: 'Other users' }).click();
  await row.button('Details').click();
  await expect(row.notes).toHaveValue('Fragile');
  await row.notes.press('ControlOrMeta+A');
  await server.change(id, { notes: 'Fragile and heavy' });
  await expect(row.notes).toHaveValue('Fragile and heavy');
  await page.keyboard.type('Light');
  await expect(row.notes).toHaveValue('Light');
});

for (const cause of ['switch', 'browser']) {
  test(`writes wait while the ${cause} is offline, then go four at a time`, async ({
    context,
    page,
    products,
    server,
  }) => {
    const setOffline = (isOffline: boolean): Promise<void> =>
      cause === 'switch'
        ? page.getByRole('switch', { name: 'Offline' }).click()
        : context.setOffline(isOffline);
    const indexes = [0, 1, 2, 3, 4, 5];
    await products.open();
    await setOffline(true);
    await expect(page.getByText('Offline. Changes wait here')).toBeVisible();
    for (const i of indexes) await products.row(i).edit('price', `${i + 1}`);
    for (const i of indexes) await expect(products.row(i).status).toContainText('Waiting');
    await expect(products.row(5).price).toHaveValue('$6.00');
    expect(await server.received(patch)).toBe(0);

    await server.hold();
    await setOffline(false);
    await expect.poll(() => server.received(patch)).toBe(4);
    await server.release();
    for (const i of indexes) await expect(products.row(i).status).toContainText('Saved');
    expect(await server.received(patch)).toBe(6);
    expect((await server.newest()).slice(0, 6).map((p) => p.priceCents)).toEqual(
      indexes.map((i) => (i + 1) * 100),
    );
  });
}

test('leaving warns while a write waits, on any page, and not once it is saved', async ({
  page,
  products,
  server,
}) => {
  const dialogs: string[] = [];
  page.on('dialog', (dialog) => {
    dialogs.push(dialog.type());
    void dialog.dismiss();
  });
  const offline = page.getByRole('switch', { name: 'Offline' });
  await products.open();
  await offline.click();
  await products.row(0).edit('price', '1');
  await page.getByRole('link', { name: 'Endless' }).click();
  await page.close({ runBeforeUnload: true });
  await expect.poll(() => dialogs).toEqual(['beforeunload']);
  expect(await server.received(patch)).toBe(0);

  await offline.click();
  await expect(products.row(0).status).toContainText('Saved');
  expect(await server.received(patch)).toBe(1);
  await page.reload();
  expect(dialogs).toHaveLength(1);
});

test("writes that meet the panel's rate limit wait it out", async ({ page, products, server }) => {
  await products.open();
  await page.getByRole('slider', { name: 'Rate limit' }).fill('1');
  await expect.poll(async () => (await server.network()).rateLimit).toBe(1);
  // Released together, so that they arrive within one second.
  const offline = page.getByRole('switch', { name: 'Offline' });
  await offline.click();
  for (const i of [0, 1]) await products.row(i).edit('price', '1');
  await offline.click();
  for (const i of [0, 1]) await expect(products.row(i).status).toContainText('Saved');
  expect(await server.traffic()).toMatchObject({ received: { [patch]: 3 }, answered: { 429: 1 } });
});

test('a create and a restock whose answers are lost go again and count once', async ({
  products,
  server,
}) => {
  await products.open();
  const [{ id, name, stock }] = await server.newest();
  await server.setNetwork({ lostRate: 1 });
  await products.row(0).button('Restock').click();
  await products.add('Oak Ladder', '49');
  // A reload may move it to its place before its answer comes.
  const added = products.named('Oak Ladder');
  await expect.poll(() => server.received('POST /api/products')).toBe(1);
  await server.setNetwork({ lostRate: 0 });

  await expect(products.named(name).status).toContainText('Restocked');
  await expect(added.status).toContainText('Added');
  expect((await server.traffic()).received).toMatchObject({
    'POST /api/products': 2,
    'POST /api/products/:id/restock': 2,
  });
  expect((await server.newest()).slice(0, 2)).toMatchObject([
    { id: id + 1, name: 'Oak Ladder' },
    { id, stock: stock + 10 },
  ]);
});
