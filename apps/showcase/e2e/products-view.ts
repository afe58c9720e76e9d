import { expect, type Locator, type Page } from '@playwright/test';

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

  constructor(private readonly page: Page) {
    this.rows = page.getByRole('list', { name: 'Products' }).getByRole('listitem');
    this.search = page.getByRole('searchbox');
    this.form = page.getByRole('form', { name: 'New product' });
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

  /** Returns the new row. */
  async add(name: string, price: string): Promise<RowView> {
    const index = await this.rows.count();
    await this.form.getByLabel('Name').fill(name);
    await this.form.getByLabel('Price').fill(price);
    await this.form.getByRole('button', { name: 'Add product' }).click();
    return this.row(index);
  }
}
