import { expect } from '@playwright/test';
import { centreOf, Finger } from './finger';
import { test } from './fixtures';

const sketch = 'Sketch the checkout';
const photos = 'Choose product photos';
const states = 'Draw the empty states';
const icons = 'Redraw the icons';

const width = 360;

test.use({ hasTouch: true, isMobile: true, viewport: { width, height: 740 } });
test.beforeEach(({ board }) => board.open());

test('a card that is held can be dragged to a column beyond the screen', async ({
  board,
  page,
  server,
}) => {
  const finger = await Finger.on(page);
  await expect(board.card(icons)).not.toBeInViewport();
  await finger.down(await centreOf(board.opener(sketch)));
  // The hold is the gesture, and nothing on the page tells when it has been long enough.
  await page.waitForTimeout(600);
  await finger.moveTo({ x: width - 20 });
  await expect(board.lifted).toHaveCount(1);
  await expect(board.card(icons)).toBeInViewport({ ratio: 0.9 });

  await finger.moveTo({ x: width / 2 });
  await finger.moveTo(await centreOf(board.opener(icons)));
  await finger.up();
  await expect(board.lifted).toHaveCount(0);
  await expect(board.titles('To do')).toHaveText([photos, states]);
  await expect(board.titles('Review')).toHaveCount(2);
  const shown = await board.titles('Review').allInnerTexts();
  expect(shown).toContain(sketch);
  await expect.poll(() => server.board('Designer')).toMatchObject({ Review: shown });
  await expect(board.dialog).toBeHidden();
});

test('the handle drags a card at once, and the page stays still', async ({ board, page }) => {
  const finger = await Finger.on(page);
  const { y } = await centreOf(board.grip(sketch));
  await finger.down(await centreOf(board.grip(photos)));
  await finger.moveTo({ y });
  await finger.up();
  await expect(board.titles('To do')).toHaveText([photos, sketch, states]);
  expect(await page.evaluate(() => scrollY)).toBe(0);
});

for (const { what, across, down } of [
  { what: 'the page', across: 0, down: -150 },
  { what: 'the columns', across: -110, down: 0 },
]) {
  test(`a swipe over a card scrolls ${what}, and moves no card`, async ({ board, page }) => {
    const finger = await Finger.on(page);
    const from = await centreOf(board.card(photos));
    await finger.down(from);
    await finger.moveTo({ x: from.x + across, y: from.y + down });
    await expect(board.lifted).toHaveCount(0);
    await finger.up();

    const scroller = down ? page.locator('html') : board.columns;
    await expect
      .poll(() => scroller.evaluate(({ scrollLeft, scrollTop }) => scrollLeft + scrollTop))
      .toBeGreaterThan(50);
    await expect(board.titles('To do')).toHaveText([sketch, photos, states]);
  });
}

test('a tap opens a card', async ({ board }) => {
  await board.opener(photos).tap();
  await expect(board.dialog.getByLabel('Title')).toHaveValue(photos);
});
