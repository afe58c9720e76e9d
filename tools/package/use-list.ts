import { chromium, expect as baseExpect, type Page } from '@playwright/test';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { findChromium } from '../../apps/showcase/e2e/find-chromium';

// json-server ships no types.
const jsonServer = createRequire(import.meta.url)('json-server');
const expect = baseExpect.configure({ timeout: 30_000 });

/** Serves the built app beside json-server, and uses its list in Chromium. */
export async function useList(site: string): Promise<void> {
  const todos = [
    { id: 1, title: 'First' },
    { id: 2, title: 'Second' },
  ];
  const app = jsonServer.create();
  app.use(jsonServer.defaults({ logger: false, static: site }));
  app.use('/api', jsonServer.router({ todos }));

  const browser = await chromium.launch({ executablePath: findChromium() });
  const server = createServer(app).listen(0, '127.0.0.1');
  try {
    await once(server, 'listening');
    const page = await browser.newPage();
    await edit(page, `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    console.log('  In Chromium, the list loads, creates, fails, retries, updates and deletes');
  } finally {
    server.close().closeAllConnections();
    await browser.close();
  }
}

async function edit(page: Page, origin: string): Promise<void> {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  const rows = page.locator('app-todo-list').getByRole('listitem');

  async function expectTitles(...titles: string[]): Promise<void> {
    const onScreen = (): Promise<string[]> =>
      rows
        .getByRole('textbox')
        .evaluateAll((fields) => fields.map((field) => (field as HTMLInputElement).value));
    const onServer = async (): Promise<string[]> => {
      const todos: { title: string }[] = await (await fetch(`${origin}/api/todos`)).json();
      return todos.map(({ title }) => title);
    };
    await expect.poll(onServer).toEqual(titles);
    await expect.poll(onScreen).toEqual(titles);
    await expect(rows.getByRole('status').or(rows.getByRole('alert'))).toHaveCount(0);
  }

  await page.goto(origin);
  await expectTitles('First', 'Second');

  await page.getByLabel('New todo').fill('Third');
  await page.getByRole('button', { name: 'Add' }).click();
  await expectTitles('First', 'Second', 'Third');

  await page.route('**/api/todos/3', (route) => route.fulfill({ status: 500 }), { times: 1 });
  await rows.last().getByRole('textbox').fill('Changed');
  await page.keyboard.press('Tab');
  await expect(rows.last().getByRole('alert')).toBeVisible();
  await expect(rows.getByRole('alert')).toHaveCount(1);
  await rows.last().getByRole('button', { name: 'Retry' }).click();
  await expectTitles('First', 'Second', 'Changed');

  await rows.first().getByRole('button', { name: 'Delete' }).click();
  await expectTitles('Second', 'Changed');
  await expect(page.locator('request-timeline').getByRole('option').first()).toBeAttached();

  await expect(page.getByLabel('Bound title')).toHaveValue('Second');
  await page.getByLabel('Bound title').fill('Bound');
  await page.keyboard.press('Enter');
  await expectTitles('Bound', 'Changed');

  await page.reload();
  await expectTitles('Bound', 'Changed');
  expect(errors).toEqual([]);
}
