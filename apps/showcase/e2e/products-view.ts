import { expect, type Locator, type Page } from '@playwright/test';
import type { Product } from '../contract/product';
import { formatPrice } from '../src/app/products/price';

export class RowView {
  readonly name: Locator;
  readonly category: Locator;
  readonly price: Locator;
  readonly checkbox: Locator;
  readonly notes: Locator;
  readonly status: Locator;
  readonly error: Locator;

  constructor(readonly root: Locator) {
    this.name = root.getByRole('textbox', { name: /^Name of/ });
    this.category = root.getByRole('combobox');
    this.price = root.getByRole('textbox', { name: /^Price of/ });
    this.checkbox = root.getByRole('checkbox');
    this.notes = root.getByRole('textbox', { name: /^Notes/ });
    this.status = root.getByRole('status');
    this.error = root.getByRole('alert');
  }

  button(
    verb: 'Restock' | 'Delete' | 'Cancel' | 'Retry' | 'Dismiss' | 'Details' | 'Undo',
  ): Locator {
    return this.root.getByRole('button', { name: new RegExp(`^${verb}`) });
  }

  async edit(field: 'name' | 'price', text: string): Promise<void> {
    await this[field].fill(text);
    await this[field].press('Enter');
  }
}

export class ProductsView {
  readonly rows: Locator;
  readonly form: Locator;
  readonly search: Locator;
  readonly pager: Locator;
  /** Opens the products whose changes failed. */
  readonly failedButton: Locator;
  readonly failedRows: Locator;

  constructor(private readonly page: Page) {
    this.rows = page.getByRole('list', { name: 'Products' }).getByRole('listitem');
    this.search = page.getByRole('searchbox');
    this.form = page.getByRole('form', { name: 'New product' });
    this.pager = page.getByRole('navigation', { name: 'Pagination' });
    this.failedButton = page.getByRole('button', { name: /^\d+ failed$/ });
    this.failedRows = page.getByRole('list', { name: 'Changes that failed' }).getByRole('listitem');
  }

  async open(query = ''): Promise<void> {
    await this.page.goto(`/products${query}`);
    await expect(this.rows).toHaveCount(10);
  }

  row(index: number): RowView {
    return new RowView(this.rows.nth(index));
  }

  named(name: string): RowView {
    return new RowView(this.page.getByRole('listitem', { name, exact: true }));
  }

  async expectNames(products: { name: string }[]): Promise<void> {
    await expect
      .poll(() =>
        this.rows.evaluateAll((rows) => rows.map((row) => row.getAttribute('aria-label'))),
      )
      .toEqual(products.map(({ name }) => name));
  }

  /**
   * Compares every value on screen with the server's products. The endless view draws only some
   * rows, and each is compared with the product at its place.
   */
  async expectProducts(products: readonly Product[]): Promise<void> {
    const wanted = products.map(({ name, category, priceCents, stock }) => [
      name,
      category,
      formatPrice(priceCents),
      `${stock.toLocaleString('en-US')} in stock`,
    ]);
    await expect(async () => {
      const shown = await this.rows.evaluateAll((rows) =>
        rows.map((row) => ({
          place: Number(row.getAttribute('aria-posinset')),
          values: [
            ...[...row.querySelectorAll<HTMLInputElement>('[rowField]:not(textarea)')].map(
              (field) => field.value,
            ),
            row.querySelector('.stock > span')?.textContent?.trim(),
          ],
        })),
      );
      const first = shown.at(0)?.place;
      expect(shown.map(({ values }) => values)).toEqual(
        first ? wanted.slice(first - 1, first - 1 + shown.length) : wanted,
      );
    }).toPass({ intervals: [50], timeout: 15_000 });
  }

  /** Returns the new row. */
  async add(name: string, price: string): Promise<RowView> {
    const index = await this.rows.count();
    await this.form.getByLabel('Name').fill(name);
    await this.form.getByLabel('Price').fill(price);
    await this.form.getByRole('button', { name: 'Add product' }).click();
    return this.row(index);
  }
}
