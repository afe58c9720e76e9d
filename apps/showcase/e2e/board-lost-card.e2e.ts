import { expect } from '@playwright/test';
import { test } from './fixtures';

const cards = '**/api/board/cards';
const title = 'Print the labels';
const question = 'Is it on the board already?';

test.beforeEach(({ board }) => board.open());

test('a new card whose answer is lost asks, and stays one card', async ({
  board,
  page,
  server,
}, testInfo) => {
  await page.route(cards, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await board.addCard('Doing', title);
  const draft = board.card(title).filter({ hasText: question });
  await expect(draft).toBeVisible();
  await expect(board.card(title)).toHaveCount(2);
  await page.screenshot({ path: testInfo.outputPath('question.png') });

  await draft.getByRole('button', { name: title, exact: true }).click();
  await board.dialog.getByLabel('Title').press('Enter');
  await expect(board.dialog).toContainText('This card may have been saved already.');
  await board.dialog.getByRole('button', { name: 'Finish later' }).click();

  await draft.getByRole('button', { name: 'Yes, drop this copy' }).click();
  await expect(board.card(title)).toHaveCount(1);
  await board.expectSaved(server, 'Designer');
  expect(await server.received('POST /api/board/cards')).toBe(1);
});

test('a new card that never arrived is sent again once the user says so', async ({
  board,
  page,
  server,
}) => {
  await page.route(cards, (route) => route.abort(), { times: 1 });
  await board.addCard('Doing', title);
  await expect(board.card(title)).toContainText(question);
  await board.card(title).getByRole('button', { name: 'No, save it again' }).click();
  await board.expectSaved(server, 'Designer');
  await expect(board.card(title)).toHaveCount(1);
  await expect(board.card(title).getByRole('alert')).toHaveCount(0);
});
