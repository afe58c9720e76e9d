import { expect } from '@playwright/test';
import { test } from './fixtures';

const sketch = 'Sketch the checkout';
const contrast = 'Check colour contrast';
const guide = 'Write the size guide';

test.beforeEach(({ board }) => board.open());

test('a card moved by its form goes last, also after a reload', async ({ board, page, server }) => {
  await board.opener(sketch).click();
  await board.dialog.getByLabel('Column').selectOption({ label: 'Doing' });
  await board.dialog.getByRole('button', { name: 'Save' }).click();
  await expect(board.dialog).toBeHidden();
  await expect(board.titles('Doing')).toHaveText([contrast, guide, sketch]);
  await board.expectSaved(server, 'Designer');
  await page.reload();
  await expect(board.titles('Doing')).toHaveText([contrast, guide, sketch]);
  await board.expectSaved(server, 'Designer');
});

test('a card moved by its form while offline keeps its place among later cards', async ({
  board,
  page,
  server,
}) => {
  const offline = page.getByRole('switch', { name: 'Offline' });
  await offline.click();
  await board.opener(sketch).click();
  await board.dialog.getByLabel('Column').selectOption({ label: 'Doing' });
  await board.dialog.getByRole('button', { name: 'Save' }).click();
  await board.dialog.getByRole('button', { name: 'Close' }).click();
  await board.addCard('Doing', 'Later');
  await expect(board.titles('Doing')).toHaveText([contrast, guide, sketch, 'Later']);

  await offline.click();
  await board.expectSaved(server, 'Designer');
  await expect(board.titles('Doing')).toHaveText([contrast, guide, sketch, 'Later']);
});

test('cards added or moved to a column that is still loading go last', async ({
  board,
  page,
  server,
}) => {
  const [toDo] = Object.values(await server.board('Designer'));
  let answer = (): void => undefined;
  const answering = new Promise<void>((resolve) => (answer = resolve));
  await page.route(/\/api\/board\/cards\?/, (route) => answering.then(() => route.continue()));
  await page.reload();
  await board.addCard('To do', 'First');
  await board.addCard('To do', 'Second');
  await board.addCard('Doing', 'Third');
  await board.grip('Third').press('ArrowRight');
  await expect(board.titles('Review')).toHaveText(['Third']);

  answer();
  await expect(board.titles('To do')).toHaveText([...toDo, 'First', 'Second']);
  await expect(board.titles('Review')).toHaveText(['Redraw the icons', 'Third']);
  await board.expectSaved(server, 'Designer');
});

test('a column that is saved after the next one keeps its place', async ({ board, server }) => {
  await board.addColumn('doing');
  await expect(board.column('doing').getByRole('alert')).toBeVisible();
  await board.addColumn('Archive');
  await expect.poll(() => server.board('Designer')).toHaveProperty('Archive');
  await board.renameColumn('doing', 'Done');
  await board.addColumn('Ideas');
  await expect
    .poll(async () => Object.keys(await server.board('Designer')).slice(3))
    .toEqual(['Done', 'Archive', 'Ideas']);
  await board.expectSaved(server, 'Designer');
});
