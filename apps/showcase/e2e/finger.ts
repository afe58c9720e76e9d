import type { CDPSession, Locator, Page } from '@playwright/test';

interface Point {
  readonly x: number;
  readonly y: number;
}

const steps = 10;

/** Touches the page through the browser's own input, so that it scrolls as a phone does. */
export class Finger {
  private at: Point = { x: 0, y: 0 };

  private constructor(private readonly session: CDPSession) {}

  static async on(page: Page): Promise<Finger> {
    return new Finger(await page.context().newCDPSession(page));
  }

  down(at: Point): Promise<void> {
    return this.touch('touchStart', at);
  }

  async moveTo(to: Partial<Point>): Promise<void> {
    const from = this.at;
    const { x, y } = { ...from, ...to };
    for (let step = 1; step <= steps; step++) {
      const part = step / steps;
      await this.touch('touchMove', {
        x: from.x + (x - from.x) * part,
        y: from.y + (y - from.y) * part,
      });
    }
  }

  async up(): Promise<void> {
    await this.session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  }

  private async touch(type: 'touchStart' | 'touchMove', at: Point): Promise<void> {
    this.at = at;
    await this.session.send('Input.dispatchTouchEvent', { type, touchPoints: [at] });
  }
}

export async function centreOf(element: Locator): Promise<Point> {
  const box = await element.boundingBox();
  if (!box) throw new Error(`${element} is not on screen.`);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}
