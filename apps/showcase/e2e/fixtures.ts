import { test as base, expect } from '@playwright/test';
import { BoardView } from './board-view';
import { BulkView } from './bulk-view';
import { ProductsView } from './products-view';
import { ServerControl } from './server-control';

/** Every test starts on fresh data and an instant network, and fails on an error in the page. */
export const test = base.extend<{
  server: ServerControl;
  products: ProductsView;
  bulk: BulkView;
  board: BoardView;
}>({
  server: [
    async ({ request }, use) => {
      const server = new ServerControl(request);
      await server.reset();
      await use(server);
    },
    { auto: true },
  ],
  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => {
      // The browser itself logs each answer with an error status.
      if (message.type() === 'error' && !message.text().startsWith('Failed to load resource')) {
        errors.push(message.text());
      }
    });
    await use(page);
    expect(errors).toEqual([]);
  },
  board: async ({ page }, use) => {
    await use(new BoardView(page));
  },
  bulk: async ({ page }, use) => {
    await use(new BulkView(page));
  },
  products: async ({ page }, use) => {
    await use(new ProductsView(page));
  },
});
