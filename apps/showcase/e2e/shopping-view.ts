import { type APIRequestContext, expect, type Locator, type Page } from '@playwright/test';
import { type Item, shoppingUrl } from '../contract/shopping';

/** The server's items, in the form of `ShoppingView.items`. */
export async function itemsOn(request: APIRequestContext): Promise<string[]> {
  const items: Item[] = await (await request.get(shoppingUrl)).json();
  return items
    .map(({ quantity, name, isBought }) => `${quantity} ${name}${isBought ? ', bought' : ''}`)
    .sort();
}

export class ShoppingView {
  readonly status: Locator;

  constructor(readonly page: Page) {
    this.status = page.getByRole('status', { name: 'Edits' });
  }

  /** Waits until the list is there and the service worker has the app. */
  async open(): Promise<this> {
    await this.page.goto('/offline');
    await expect(this.page.getByText('This page loads offline.')).toBeVisible({ timeout: 60_000 });
    await expect(this.page.getByRole('list', { name: 'Items' })).toBeVisible();
    return this;
  }

  row(name: string): Locator {
    return this.page.getByRole('listitem', { name, exact: true });
  }

  async add(name: string): Promise<void> {
    await this.page.getByLabel('New item').fill(name);
    await this.page.keyboard.press('Enter');
  }

  async edit(name: string, field: 'Name' | 'Quantity', value: string): Promise<void> {
    await this.row(name).getByLabel(field, { exact: true }).fill(value);
    await this.page.keyboard.press('Enter');
  }

  /** Each row as "2 Milk" or "2 Milk, bought", sorted. */
  items(): Promise<string[]> {
    return this.page.locator('app-item-row').evaluateAll((rows) =>
      rows
        .map((row) => {
          const [bought, name, quantity] = Array.from(row.querySelectorAll('input'));
          return `${quantity.value} ${name.value}${bought.checked ? ', bought' : ''}`;
        })
        .sort(),
    );
  }
}
