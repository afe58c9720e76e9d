import { expect, type Locator, type Page } from '@playwright/test';

export class BulkView {
  readonly form: Locator;
  readonly report: Locator;
  readonly summary: Locator;
  readonly failures: Locator;

  constructor(private readonly page: Page) {
    this.form = page.getByRole('form', { name: 'Selected products' });
    this.report = page.getByRole('group', { name: /^Bulk/ });
    this.summary = this.report.locator('[role=status]');
    this.failures = this.report.locator('li');
  }

  async selectListed(): Promise<void> {
    await this.page.getByRole('checkbox', { name: 'Select listed products' }).check();
  }

  async selectAll(count: string): Promise<void> {
    await this.selectListed();
    await this.page.getByRole('button', { name: `Select all ${count} matching` }).click();
    await expect(this.page.getByText(`${count} selected`)).toBeVisible();
  }

  async setPrice(price: string): Promise<void> {
    await this.form.getByLabel('New price').fill(price);
    await this.form.getByRole('button', { name: 'Apply' }).click();
  }

  button(name: 'Cancel' | 'Retry failed' | 'Dismiss'): Locator {
    return this.report.getByRole('button', { name });
  }
}
