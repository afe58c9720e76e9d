import { type BrowserContext, chromium } from '@playwright/test';
import { findChromium } from './find-chromium';

/** A Chromium whose profile is on disk, so that it can be closed or killed, and opened again. */
export class BrowserProfile {
  /** What any of its pages has thrown. */
  readonly errors: string[] = [];
  private context?: BrowserContext;

  constructor(
    private readonly folder: string,
    private readonly baseURL: string | undefined,
  ) {}

  /** `offline` is emulated, and may miss a service worker. `unplugged` cuts off the whole process. */
  async open({ offline = false, unplugged = false } = {}): Promise<BrowserContext> {
    this.context = await chromium.launchPersistentContext(this.folder, {
      executablePath: findChromium(),
      baseURL: this.baseURL,
      offline,
      args: unplugged ? ['--host-resolver-rules=MAP * ~NOTFOUND'] : [],
    });
    this.context.on('weberror', (event) => this.errors.push(event.error().message));
    return this.context;
  }

  async close(): Promise<void> {
    await this.context?.close();
    this.context = undefined;
  }

  /** Ends the browser's process with no warning, so that no page can tidy up. */
  async kill(): Promise<void> {
    const { context } = this;
    const session = await context?.browser()?.newBrowserCDPSession();
    const info = await session?.send('SystemInfo.getProcessInfo');
    const pid = info?.processInfo.find(({ type }) => type === 'browser')?.id;
    if (!context || !pid) throw new Error('This profile has no running browser.');
    const closed = context.waitForEvent('close');
    process.kill(pid, 'SIGKILL');
    await closed;
    this.context = undefined;
  }
}
