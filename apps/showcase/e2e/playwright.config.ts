import { defineConfig } from '@playwright/test';
import { join } from 'node:path';
import { host } from '../ports.mjs';
import { findChromium } from './find-chromium';
import { outputDir, port, root } from './settings';

const baseURL = `http://${host}:${port}`;

export default defineConfig({
  testMatch: '*.e2e.ts',
  outputDir: join(outputDir, 'results'),
  // The tests share one server, and each resets it.
  workers: 1,
  forbidOnly: !!process.env['CI'],
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    baseURL,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: findChromium() },
  },
  webServer: {
    command: 'node --import tsx apps/showcase/server/main.ts',
    cwd: root,
    env: {
      API_PORT: String(port),
      SHOWCASE_SITE: join(outputDir, 'site/browser'),
      // Among the results, which each run begins by deleting.
      SHOWCASE_DATA: join(outputDir, 'results/data'),
    },
    url: `${baseURL}/api/control/network`,
  },
});
