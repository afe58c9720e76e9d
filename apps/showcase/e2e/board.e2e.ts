import { expect } from '@playwright/test';
import { dayFromNow } from '../contract/board';
import { test } from './fixtures';

const sketch = 'Sketch the checkout';
const photos = 'Choose product photos';
const states = 'Draw the empty states';
const contrast = 'Check colour contrast';
const guide = 'Write the size guide';
const icons = 'Redraw the icons';

const createCard = 'POST /api/board/cards';
const updateCard = 'PATCH /api/board/cards/:id';
const listCards = 'GET /api/board/cards';

test.beforeEach(({ board }) => board.open());

test('a dragged card moves everywhere at once, with one request', async ({ board, server }) => {
  expect(await server.received(listCards)).toBe(4);
  await server.hold();
  await board.drag(sketch, contrast);
  await expect(board.titles('To do')).toHaveText([photos, states]);
  await expect(board.titles('Doing')).toHaveText([sketch, contrast, guide]);
  await expect(board.column('Doing')).toContainText('3 in all');
  await expect(board.dueSoon.filter({ hasText: sketch })).toContainText('Doing');
  await expect(board.card(sketch)).toContainText('Saving');

  await server.release();
  await expect(board.card(sketch)).not.toContainText('Saving');
  expect([await server.received(updateCard), await server.received(listCards)]).toEqual([1, 4]);
  expect(await server.board('Designer')).toMatchObject({ Doing: [sketch, contrast, guide] });
});

test('the arrow keys move a card, say where it is, and keep its focus', async ({
  board,
  page,
  server,
}) => {
  await board.grip(sketch).focus();
  for (const [key, place] of [
    ['ArrowLeft', 'To do, 1 of 3'],
    ['ArrowDown', 'To do, 2 of 3'],
    ['ArrowDown', 'To do, 3 of 3'],
    ['ArrowRight', 'Doing, 3 of 3'],
    ['ArrowRight', 'Review, 2 of 2'],
    ['ArrowUp', 'Review, 1 of 2'],
  ]) {
    await page.keyboard.press(key);
    await expect(board.announcement).toHaveText(`${sketch}: ${place}`);
    await expect(board.grip(sketch)).toBeFocused();
  }
  await expect(board.titles('Review')).toHaveText([sketch, icons]);
  await expect.poll(() => server.board('Designer')).toMatchObject({ Review: [sketch, icons] });
});

test('a failed move goes back everywhere, with its focus, and can be retried', async ({
  board,
  server,
}) => {
  const due = board.dueSoon.filter({ hasText: sketch });
  await server.setNetwork({ failureRate: 1 });
  await server.hold();
  await board.grip(sketch).press('ArrowRight');
  await expect(board.titles('Doing')).toHaveText([sketch, contrast, guide]);
  await expect(due).toContainText('Doing');
  await expect.poll(() => server.inFlight()).toBe(1);

  await server.setNetwork({ failureRate: 0 });
  await server.release();
  await expect(board.card(sketch).getByRole('alert')).toContainText('Not moved.');
  await expect(board.titles('To do')).toHaveText([sketch, photos, states]);
  await expect(board.titles('Doing')).toHaveText([contrast, guide]);
  await expect(due).toContainText('To do');
  await expect(board.grip(sketch)).toBeFocused();

  await board.card(sketch).getByRole('button', { name: 'Retry' }).press('Enter');
  await expect(board.titles('Doing')).toHaveText([sketch, contrast, guide]);
  await expect(board.card(sketch)).toBeFocused();
  await expect.poll(() => server.board('Designer')).toMatchObject({ 'To do': [photos, states] });
});

for (const { held, toDo } of [
  { held: photos, toDo: [sketch, states] },
  { held: sketch, toDo: [photos, states] },
]) {
  test(`a move may fail while “${held}” is being dragged`, async ({ board, server }) => {
    await server.setNetwork({ failureRate: 1 });
    await server.hold();
    await board.grip(sketch).press('ArrowRight');
    await expect.poll(() => server.inFlight()).toBe(1);
    await board.lift(held);

    await server.setNetwork({ failureRate: 0 });
    await server.release();
    await expect(board.dueSoon.filter({ hasText: sketch })).toContainText('To do');
    await board.drop(icons);
    await expect(board.titles('Review')).toHaveText([held, icons]);
    await expect(board.titles('To do')).toHaveText(toDo);
    await expect(board.titles('Doing')).toHaveText([contrast, guide]);
    await expect.poll(() => server.board('Designer')).toMatchObject({ Review: [held, icons] });
  });
}

test('a move whose answer is lost ends where the server has it', async ({ board, server }) => {
  await server.setNetwork({ lostRate: 1 });
  await board.grip(sketch).press('ArrowRight');
  await expect.poll(() => server.received('GET /api/board/cards/:id')).toBe(1);
  await expect(board.titles('Doing')).toHaveText([sketch, contrast, guide]);
  await expect(board.titles('To do')).toHaveText([photos, states]);
  await expect(board.card(sketch)).toContainText('Not confirmed.');
});

test('discarding a refused column takes its new cards along', async ({ board }) => {
  await board.addColumn('doing');
  await board.addCard('doing', 'Print the labels');
  await board.edit('Print the labels', { Due: dayFromNow(1) });
  await expect(board.dialog).toContainText('The column must be saved first.');
  await board.dialog.getByRole('button', { name: 'Cancel' }).press('Enter');
  await expect(board.dueSoon).toHaveCount(4);
  await board.column('doing').getByRole('button', { name: 'Discard' }).first().press('Enter');
  await expect(board.column('doing')).toHaveCount(0);
  await expect(board.dueSoon).toHaveCount(3);
  await expect(board.columns).toBeFocused();
});

test('cards made in or moved to an unsaved column wait for its id', async ({
  board,
  page,
  server,
}) => {
  const sent: string[] = [];
  page.on('request', (request) => sent.push(`${request.url()} ${request.postData()}`));
  await server.hold();
  await board.addColumn('Done');
  await board.addCard('Done', 'Print the labels');
  await board.grip(icons).press('ArrowRight');
  await expect(board.titles('Done')).toHaveText([icons, 'Print the labels']);
  await expect(board.card(icons)).toContainText('Waiting');
  expect(await server.inFlight()).toBe(1);

  await server.release();
  await expect
    .poll(() => server.board('Designer'))
    .toMatchObject({ Review: [], Done: [icons, 'Print the labels'] });
  await expect(board.column('Done')).not.toContainText(/Waiting|Saving/);
  await expect(board.titles('Done')).toHaveText([icons, 'Print the labels']);
  await expect(board.grip(icons)).toBeFocused();
  expect(sent.join()).not.toContain('draft-');
});

test('a card in a refused column follows once that is corrected', async ({ board, server }) => {
  await server.hold();
  await board.addColumn('doing');
  await board.addCard('doing', 'Print the labels');
  await server.release();
  await expect(board.column('doing')).toContainText('already named “Doing”');
  await expect(board.card('Print the labels')).toContainText('The column must be saved first.');
  expect(await server.received(createCard)).toBe(0);

  await board.renameColumn('doing', 'Done');
  await expect.poll(() => server.board('Designer')).toMatchObject({ Done: ['Print the labels'] });
  await expect(board.column('Done').getByRole('alert')).toHaveCount(0);
  await expect(board.titles('Done')).toHaveText(['Print the labels']);
  await board.expectSaved(server, 'Designer');
});

test('a refused column name stays in its field, and Enter saves its correction', async ({
  board,
  server,
}) => {
  const column = board.columns.getByRole('group').first();
  const name = column.getByRole('textbox', { name: 'Column name' });
  await board.renameColumn('To do', 'Review');
  await expect(column.getByRole('alert')).toContainText('already named “Review”');
  await expect(name).toHaveValue('Review');
  await expect(column.getByRole('button', { name: 'Retry' })).toBeHidden();

  await name.fill('Review later');
  await name.press('Enter');
  await expect(column.getByRole('alert')).toHaveCount(0);
  await expect(name).toHaveValue('Review later');
  await board.expectSaved(server, 'Designer');
});

test('a 422 shows on its field and rolls the card back, until it is corrected', async ({
  board,
  server,
}) => {
  const title = board.dialog.getByLabel('Title');
  await server.hold();
  await board.edit(states, { Title: icons, Due: dayFromNow(1) });
  await expect(board.titles('To do')).toHaveText([sketch, photos, icons]);
  await expect(board.dueSoon).toContainText([contrast, icons, sketch, guide]);

  await server.release();
  await expect(title).toHaveAccessibleDescription(`Another card is already titled “${icons}”.`);
  await expect(title).toHaveAttribute('aria-invalid', 'true');
  await expect(title).toHaveValue(icons);
  await expect(board.titles('To do')).toHaveText([sketch, photos, states]);
  await expect(board.dueSoon).toHaveCount(3);

  await title.fill('Draw the logo');
  await board.dialog.getByLabel('Column').selectOption({ label: 'Review' });
  await title.press('Enter');
  await expect(board.dialog).toBeHidden();
  await expect(board.titles('Review')).toHaveText([icons, 'Draw the logo']);
  await expect(board.opener('Draw the logo')).toBeFocused();
  await expect(board.dueSoon).toContainText([contrast, 'Draw the logo', sketch, guide]);
  await expect(board.columns.getByRole('alert')).toHaveCount(0);
  expect(await server.board('Designer')).toMatchObject({ Review: [icons, 'Draw the logo'] });
});

test('a second press of Save keeps the form open for the answer', async ({ board, server }) => {
  await server.hold();
  await board.edit(states, { Title: icons, Notes: 'Worth keeping' });
  await board.dialog.getByRole('button', { name: 'Saving' }).press('Enter');
  await server.release();
  await expect(board.dialog).toContainText('already titled');
  await expect(board.dialog.getByLabel('Notes')).toHaveValue('Worth keeping');
  expect(await server.received(updateCard)).toBe(1);
});

test('a part of a date does not erase the due day', async ({ board, page, server }) => {
  const due = board.dialog.getByLabel('Due');
  await board.opener(sketch).click();
  await due.press('Backspace');
  await board.dialog.getByRole('button', { name: 'Save' }).click();
  await expect(due).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(board.card(sketch)).toContainText('Due');
  expect(await server.received(updateCard)).toBe(0);
});

test('the board follows the user after a visit to another page', async ({ board, page }) => {
  await page.getByRole('link', { name: 'Uploads' }).click();
  await expect(page.getByRole('heading', { name: 'Uploads' })).toBeVisible();
  await page.goBack();
  await expect(board.titles('To do')).toHaveText([sketch, photos, states]);
  await page.getByRole('button', { name: 'Developer' }).click();
  await expect(board.columns.getByRole('listitem')).toHaveCount(5);
});

test('cancelling a refused form leaves the card as it was', async ({ board }) => {
  await board.edit(states, { Title: icons });
  await expect(board.dialog).toContainText('already titled');
  await board.dialog.getByRole('button', { name: 'Cancel' }).press('Enter');
  await expect(board.opener(states)).toBeFocused();
  await expect(board.columns.getByRole('alert')).toHaveCount(0);
});

test('a longer outlook shows more cards without a request', async ({ board, page, server }) => {
  await page.getByRole('button', { name: '30 days' }).click();
  await expect(board.dueSoon).toContainText([contrast, sketch, guide, photos]);
  expect(await server.received(listCards)).toBe(4);
});

test('switching the user sends no queued write, and leaves nothing behind', async ({
  board,
  page,
  server,
}) => {
  const boards = (): Promise<unknown> =>
    Promise.all([server.board('Designer'), server.board('Developer')]);
  const before = await boards();
  const offline = page.getByRole('switch', { name: 'Offline' });
  await offline.click();
  await board.grip(sketch).press('ArrowRight');
  await board.addColumn('Ideas');
  await board.addCard('Ideas', 'Print the labels');
  await expect(board.columns.getByText('Waiting for the network')).toHaveCount(3);
  await board.columns.getByRole('textbox', { name: 'Add a column' }).fill('Half typed');

  await server.hold();
  page.once('dialog', (question) => question.accept());
  await page.getByRole('button', { name: 'Developer' }).click();
  await expect(page.getByText('Loading the board')).toBeVisible();
  await expect(page.locator('body')).not.toContainText(/Sketch|Print the|To do|contrast/);
  await expect(page.getByRole('option', { name: /move|create/ })).toHaveCount(0);
  await offline.click();
  await server.release();
  await expect(board.columns.getByRole('listitem')).toHaveCount(5);
  await expect(board.dueSoon).toContainText(['Renew the certificates', 'Retry failed payments']);
  await expect(board.columns.getByRole('textbox', { name: 'Add a column' })).toBeEmpty();

  await page.getByRole('button', { name: 'Designer' }).click();
  await expect(board.titles('To do')).toHaveText([sketch, photos, states]);
  await expect(board.column('Ideas')).toHaveCount(0);
  const { received } = await server.traffic();
  expect(Object.keys(received).filter((route) => !route.startsWith('GET'))).toEqual([]);
  expect(await boards()).toEqual(before);
});

test('switching the user drops the writes behind one in flight', async ({
  board,
  page,
  server,
}) => {
  await server.hold();
  await board.addColumn('Ideas');
  await board.addCard('Ideas', 'Print the labels');
  await expect.poll(() => server.inFlight()).toBe(1);
  page.once('dialog', (question) => question.accept());
  await page.getByRole('button', { name: 'Developer' }).click();
  await server.release();
  await expect(board.columns.getByRole('listitem')).toHaveCount(5);
  await expect(board.columns.getByRole('group')).toHaveCount(3);
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(await server.received(createCard)).toBe(0);
  expect(await server.board('Designer')).toMatchObject({ Ideas: [] });
});
