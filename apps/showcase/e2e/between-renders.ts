import type { Page } from '@playwright/test';

/** Stops the page's timers and frames from before `write` until its PATCH has been answered. */
export async function betweenRenders(page: Page, write: () => Promise<unknown>): Promise<void> {
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  const answered = page.waitForEvent('requestfinished', (request) => request.method() === 'PATCH');
  await write();
  await answered;
  // A round trip of the page's own, by which time it has handled the answer.
  await page.evaluate(() => fetch('/api/control/traffic').then((response) => response.text()));
  await page.clock.resume();
}
