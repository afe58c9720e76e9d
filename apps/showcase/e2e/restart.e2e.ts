import { expect as baseExpect } from '@playwright/test';
import { test as base } from './fixtures';
import { ServerProcess } from './server-process';
import { itemsOn, ShoppingView } from './shopping-view';

// A write that has failed several times waits up to 30 seconds for its next try.
const expect = baseExpect.configure({ timeout: 45_000 });

const test = base.extend<{ serverProcess: ServerProcess }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  serverProcess: async ({}, use, testInfo) => {
    const server = await ServerProcess.onFreePort(testInfo.outputPath('data'));
    await server.start();
    await use(server);
    await server.stop();
  },
  baseURL: ({ serverProcess }, use) => use(serverProcess.url),
});

test.describe.configure({ timeout: 180_000 });

test('edits made while the server is stopped reach the right items, once', async ({
  page,
  request,
  server,
  serverProcess,
}) => {
  const list = await new ShoppingView(page).open();
  const alert = page.getByRole('main').getByRole('alert');
  await list.add('Tea');
  await list.edit('Milk', 'Quantity', '2');
  await expect.poll(() => itemsOn(request)).toEqual(expect.arrayContaining(['1 Tea', '2 Milk']));
  await expect(list.status).toHaveText('Online All edits saved');
  // Saved but not answered, so the next process gets this create again, under the same key.
  await server.setNetwork({ lostRate: 1 });
  await list.add('Salt');
  await expect.poll(() => itemsOn(request)).toContain('1 Salt');

  await serverProcess.stop();
  await list.add('Rice');
  await list.row('Tea').getByRole('button', { name: 'Remove' }).click();
  await list.edit('Milk', 'Quantity', '3');
  await expect(list.status).toHaveText('4 edits wait');
  await expect(alert).toHaveText([/^The server cannot be reached\./]);

  await serverProcess.start();
  await expect(list.status).toHaveText('Online All edits saved');
  await expect(alert).toHaveCount(0);
  const edited = ['1 Apples', '1 Bread', '1 Coffee', '1 Rice', '1 Salt', '3 Milk'];
  expect(await itemsOn(request)).toEqual(edited);
  await expect.poll(() => list.items()).toEqual(edited);
});
