import { expect, type Page } from '@playwright/test';
import { test } from './fixtures';
import { warnsOnLeave } from './warns-on-leave';

/** Clicks the other user, says no to any question, and tells whether there was one. */
async function asksBeforeSwitch(page: Page): Promise<boolean> {
  let question = '';
  page.once('dialog', (dialog) => {
    question = dialog.message();
    return dialog.dismiss();
  });
  await page.getByRole('button', { name: 'Developer' }).click();
  return question.includes('not saved');
}

test.beforeEach(({ board }) => board.open());

test('switching the user asks about waiting saves, which then go', async ({
  board,
  page,
  server,
}) => {
  const offline = page.getByRole('switch', { name: 'Offline' });
  await offline.click();
  await board.addCard('Review', 'Print the labels');
  expect(await asksBeforeSwitch(page)).toBe(true);
  expect(await warnsOnLeave(page)).toBe(true);

  await offline.click();
  await expect(board.titles('Review')).toHaveText(['Redraw the icons', 'Print the labels']);
  await board.expectSaved(server, 'Designer');
});

test('switching the user asks about half-typed text and failed saves', async ({
  board,
  page,
  server,
}) => {
  const field = board.column('Doing').getByRole('textbox', { name: 'Add a card' });
  await field.fill('Redraw the icons');
  expect([await asksBeforeSwitch(page), await warnsOnLeave(page)]).toEqual([true, true]);

  await field.press('Enter');
  await expect(board.column('Doing')).toContainText('already titled');
  expect([await asksBeforeSwitch(page), await warnsOnLeave(page)]).toEqual([true, true]);

  await board.column('Doing').getByRole('button', { name: 'Discard' }).click();
  expect([await warnsOnLeave(page), await asksBeforeSwitch(page)]).toEqual([false, false]);
  await board.expectSaved(server, 'Developer');
});

test('leaving warns of a column name that is still being typed', async ({
  board,
  page,
  server,
}) => {
  await board.column('Doing').getByRole('textbox', { name: 'Column name' }).fill('Started');
  expect(await warnsOnLeave(page)).toBe(true);
  await page.keyboard.press('Enter');
  await expect.poll(() => warnsOnLeave(page)).toBe(false);
  await expect(board.column('Started')).toBeVisible();
  await board.expectSaved(server, 'Designer');
});

test('a reload keeps the user', async ({ board, page, server }) => {
  await page.getByRole('button', { name: 'Developer' }).click();
  await page.reload();
  await expect(page.getByRole('button', { name: 'Developer', pressed: true })).toBeVisible();
  await board.expectSaved(server, 'Developer');
});
