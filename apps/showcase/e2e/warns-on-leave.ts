import type { Page } from '@playwright/test';

/** Whether the browser would ask before it leaves the page. */
export function warnsOnLeave(page: Page): Promise<boolean> {
  return page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
}
