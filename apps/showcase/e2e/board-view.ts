import { expect, type Locator, type Page } from '@playwright/test';
import type { User } from '../contract/board';
import { centreOf } from './finger';
import type { ServerControl } from './server-control';

/** The board page, as its user finds things on it. */
export class BoardView {
  readonly columns: Locator;
  readonly dueSoon: Locator;
  readonly dialog: Locator;
  readonly announcement: Locator;
  /** The card that is being dragged. */
  readonly lifted: Locator;

  constructor(private readonly page: Page) {
    this.columns = page.getByRole('region', { name: 'Columns' });
    this.dueSoon = page.getByRole('region', { name: 'Due soon' }).getByRole('listitem');
    this.dialog = page.getByRole('dialog');
    this.announcement = page.locator('.cdk-live-announcer-element');
    this.lifted = page.locator('.cdk-drag-preview');
  }

  async open(): Promise<void> {
    await this.page.goto('/board');
    await expect(this.columns.getByRole('listitem')).toHaveCount(6);
    await expect(this.dueSoon).toHaveCount(3);
  }

  column(name: string): Locator {
    return this.columns.getByRole('group', { name, exact: true });
  }

  titles(column: string): Locator {
    return this.column(column).locator('.title');
  }

  /** Waits until the screen has the server's columns and cards, in the server's order. */
  async expectSaved(server: ServerControl, user: User): Promise<void> {
    await expect(async () => {
      expect(await this.layout()).toEqual(Object.entries(await server.board(user)));
    }).toPass({ timeout: 15_000 });
  }

  private layout(): Promise<[string, string[]][]> {
    return this.columns
      .getByRole('group')
      .evaluateAll((columns) =>
        columns.map((column): [string, string[]] => [
          column.querySelector('input')?.value ?? '',
          Array.from(column.querySelectorAll<HTMLElement>('.title'), (title) => title.innerText),
        ]),
      );
  }

  card(title: string): Locator {
    return this.columns.getByRole('listitem').filter({ hasText: title });
  }

  opener(title: string): Locator {
    return this.columns.getByRole('button', { name: title, exact: true });
  }

  grip(title: string): Locator {
    return this.columns.getByRole('button', { name: `Move ${title}` });
  }

  addColumn(name: string): Promise<void> {
    return enter(this.columns.getByRole('textbox', { name: 'Add a column' }), name);
  }

  renameColumn(name: string, newName: string): Promise<void> {
    return enter(this.column(name).getByRole('textbox', { name: 'Column name' }), newName);
  }

  addCard(column: string, title: string): Promise<void> {
    return enter(this.column(column).getByRole('textbox', { name: 'Add a card' }), title);
  }

  /** Opens a card's form, fills in the fields by their labels, and saves. */
  async edit(title: string, fields: Record<string, string>): Promise<void> {
    await this.opener(title).press('Enter');
    for (const [label, text] of Object.entries(fields)) {
      await this.dialog.getByLabel(label).fill(text);
    }
    await this.dialog.getByRole('button', { name: 'Save' }).press('Enter');
  }

  /** Drops a card in the place of another. */
  async drag(title: string, onto: string): Promise<void> {
    await this.lift(title);
    await this.drop(onto);
  }

  /** Starts to drag a card with the mouse. */
  async lift(title: string): Promise<void> {
    await this.grip(title).hover();
    const { x, y } = await centreOf(this.grip(title));
    await this.page.mouse.down();
    await this.page.mouse.move(x - 20, y, { steps: 4 });
    await expect(this.lifted).toHaveCount(1);
  }

  async drop(onto: string): Promise<void> {
    const { mouse } = this.page;
    const box = await this.card(onto).boundingBox();
    if (!box) throw new Error(`“${onto}” is not on screen.`);
    await mouse.move(box.x + box.width / 2, box.y + box.height / 4, { steps: 12 });
    await mouse.up();
    await expect(this.lifted).toHaveCount(0);
  }
}

async function enter(field: Locator, text: string): Promise<void> {
  await field.fill(text);
  await field.press('Enter');
}
