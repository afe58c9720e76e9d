import { expect } from '@playwright/test';
import { test } from './fixtures';
import { warnsOnLeave } from './warns-on-leave';

const sketch = 'Sketch the checkout';
const icons = 'Redraw the icons';
const updateCard = 'PATCH /api/board/cards/:id';

test.beforeEach(({ board }) => board.open());

test('closing keeps an edit for its own card, and Save sends it', async ({
  board,
  page,
  server,
}) => {
  const notes = board.dialog.getByLabel('Notes');
  await board.opener(sketch).click();
  await notes.fill('Half a thought');
  await board.dialog.getByLabel('Column').selectOption({ label: 'Review' });
  await page.keyboard.press('Escape');
  await board.opener(icons).click();
  await expect(board.dialog.getByLabel('Title')).toHaveValue(icons);
  await expect(notes).not.toHaveValue('Half a thought');
  await board.dialog.getByRole('button', { name: 'Cancel' }).click();
  expect([await warnsOnLeave(page), await server.received(updateCard)]).toEqual([true, 0]);
  await expect(board.card('Has an unfinished edit').locator('.title')).toHaveText([sketch]);

  await board.opener(sketch).click();
  await expect(notes).toHaveValue('Half a thought');
  await board.dialog.getByRole('button', { name: 'Save' }).click();
  await expect(board.dialog).toBeHidden();
  await expect(board.titles('Review')).toHaveText([icons, sketch]);
  await board.expectSaved(server, 'Designer');
  expect((await server.cards('Designer')).at(-1)).toMatchObject({ notes: 'Half a thought' });
  await expect(board.card('Has an unfinished edit')).toHaveCount(0);
  expect(await warnsOnLeave(page)).toBe(false);
});

test('Cancel drops an edit that was kept', async ({ board, page, server }) => {
  const before = await server.cards('Designer');
  await board.opener(sketch).click();
  await board.dialog.getByLabel('Title').fill('Sketch the basket');
  await board.dialog.getByLabel('Column').selectOption({ label: 'Review' });
  await board.dialog.getByRole('button', { name: 'Finish later' }).click();
  await board.opener(sketch).click();
  await board.dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect(board.dialog).toBeHidden();
  expect(await warnsOnLeave(page)).toBe(false);

  await board.opener(sketch).click();
  await expect(board.dialog.getByLabel('Title')).toHaveValue(sketch);
  await board.dialog.getByRole('button', { name: 'Save' }).click();
  await expect(board.dialog).toBeHidden();
  expect(await server.cards('Designer')).toEqual(before);
  await board.expectSaved(server, 'Designer');
});

test('a form that closed before its refusal opens with the text and the message', async ({
  board,
  page,
  server,
}) => {
  const title = board.dialog.getByLabel('Title');
  await server.hold();
  await board.edit(sketch, { Title: icons, Notes: 'Worth keeping' });
  await page.keyboard.press('Escape');
  await server.release();
  await expect(board.card(sketch)).toContainText('already titled');
  await expect(board.card(sketch).getByRole('button', { name: 'Retry' })).toBeHidden();

  await board.opener(sketch).click();
  await expect(title).toHaveValue(icons);
  await expect(title).toHaveAccessibleDescription(/already titled/);
  await title.fill('Sketch the basket');
  await title.press('Enter');
  await expect(board.dialog).toBeHidden();
  await expect(board.columns.getByRole('alert')).toHaveCount(0);
  await board.expectSaved(server, 'Designer');
  const [saved] = await server.cards('Designer');
  expect(saved).toMatchObject({ title: 'Sketch the basket', notes: 'Worth keeping' });
});

test('a refused new card is corrected in its form, and saved once', async ({ board, server }) => {
  await board.addCard('Doing', 'redraw the Icons');
  await expect(board.column('Doing')).toContainText('already titled');
  await board.edit('redraw the Icons', { Title: 'Redraw the logo' });
  await expect(board.dialog).toBeHidden();
  await expect(board.titles('Doing').last()).toHaveText('Redraw the logo');
  await expect(board.columns.getByRole('alert')).toHaveCount(0);
  await board.expectSaved(server, 'Designer');
});

for (const state of ['open', 'closed']) {
  test(`a chosen column gets its real id while the form is ${state}`, async ({
    board,
    page,
    server,
  }) => {
    const column = board.dialog.getByLabel('Column');
    await server.hold();
    await board.addColumn('Done');
    await board.opener(sketch).click();
    await column.selectOption({ label: 'Done' });
    if (state === 'closed') await page.keyboard.press('Escape');
    await server.release();
    await expect(page.locator('app-board-column.draft')).toHaveCount(0);
    if (state === 'closed') await board.opener(sketch).click();
    await expect(column.locator(':checked')).toHaveText('Done');
    await expect(column).not.toHaveValue(/draft/);

    await board.dialog.getByRole('button', { name: 'Save' }).click();
    await expect(board.dialog).toBeHidden();
    await expect(board.titles('Done')).toHaveText([sketch]);
    await board.expectSaved(server, 'Designer');
  });
}

test("the real id of a new card's column is no edit", async ({ board, page, server }) => {
  await server.hold();
  await board.addColumn('Done');
  await board.addCard('Done', 'Print the labels');
  await board.opener('Print the labels').click();
  await server.release();
  await expect(board.dialog.getByRole('button', { name: 'Save', exact: true })).toBeVisible();
  await expect(board.dialog.getByLabel('Column').locator(':checked')).toHaveText('Done');
  await board.dialog.getByRole('button', { name: 'Close' }).click();
  await board.expectSaved(server, 'Designer');
  expect([await warnsOnLeave(page), await server.received(updateCard)]).toEqual([false, 0]);
});

test('the keyboard clears a due day, and half of a new one is not dropped', async ({
  board,
  page,
  server,
}) => {
  const due = board.dialog.getByLabel('Due');
  const save = board.dialog.getByRole('button', { name: 'Save' });
  await board.opener(sketch).click();
  for (const key of ['Backspace', 'ArrowRight', 'Backspace', 'ArrowRight', 'Backspace']) {
    await due.press(key);
  }
  await save.click();
  await expect(board.dialog).toBeHidden();
  await expect(board.card(sketch)).not.toContainText('Due');
  expect((await server.cards('Designer'))[0]).toMatchObject({ title: sketch, due: '' });

  await board.opener(sketch).click();
  await due.focus();
  await page.keyboard.press('1');
  await save.click();
  await expect(due).toHaveAccessibleDescription('Complete this, or clear it.');
  await expect(due).toBeFocused();
});

test('an empty title is not sent, and gets the focus', async ({ board, server }) => {
  const title = board.dialog.getByLabel('Title');
  await board.edit(sketch, { Title: '' });
  await expect(title).toHaveAccessibleDescription('Fill this in.');
  await expect(title).toBeFocused();
  expect(await server.received(updateCard)).toBe(0);
});
