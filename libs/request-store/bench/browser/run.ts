// Usage: npm run bench:browser -- [--counts] [--runs 5] [--package dist/request-store] [--write]
import fastifyStatic from '@fastify/static';
import { type Browser, chromium } from '@playwright/test';
import fastify from 'fastify';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { findChromium } from '../../../../apps/showcase/e2e/find-chromium';
import { rewritePage } from '../page';
import { REPEAT_FLAGS, runCountOf } from '../repeat-options';
import type { Layout } from './app/probe';
import { buildApp } from './build-app';
import { countsOf, figuresOf, LAYOUTS, type Run, timesOf, totalsOf } from './tables';
import { CATEGORIES, tasksIn } from './trace';

const { values: options } = parseArgs({
  options: { ...REPEAT_FLAGS, counts: { type: 'boolean', default: false } },
});
const runCount = runCountOf(options.counts ? { ...options, runs: '1' } : options);
if (options.counts && options.write) throw new Error('--write needs the times. Remove --counts.');

async function measure(browser: Browser, url: string): Promise<Run> {
  const page = await browser.newPage();
  const crashed = new Promise<never>((_, reject) => page.on('pageerror', reject));
  const steps = async (): Promise<Run> => {
    await page.goto(url);
    await page.waitForFunction(() => window.probe, null, { timeout: 120_000 });
    const run: Run = {
      refreshed: await page.evaluate(() => window.probe?.editOne() ?? NaN),
      tasks: [],
      seconds: 0,
    };
    await page.evaluate(() => window.probe?.check());
    if (options.counts) return run;
    await browser.startTracing(page, { categories: CATEGORIES });
    const start = performance.now();
    await page.evaluate(() => window.probe?.editAll());
    run.seconds = (performance.now() - start) / 1000;
    run.tasks = tasksIn(String(await browser.stopTracing()));
    await page.evaluate(() => window.probe?.check());
    return run;
  };
  return Promise.race([steps(), crashed]).finally(() => page.close());
}

// Inside the workspace, so that the app finds Angular.
mkdirSync('tmp', { recursive: true });
const folder = mkdtempSync(resolve('tmp/bench-browser-'));
const server = fastify();
let browser: Browser | undefined;
try {
  await server.register(fastifyStatic, { root: buildApp(options.package, folder) });
  const origin = await server.listen({ host: '127.0.0.1', port: 0 });
  browser = await chromium.launch({ executablePath: findChromium() });
  const results = new Map(Object.keys(LAYOUTS).map((layout) => [layout as Layout, [] as Run[]]));
  for (let round = 0; round < runCount; round++) {
    for (const [layout, runs] of results) runs.push(await measure(browser, `${origin}/#${layout}`));
  }
  const hardware = `Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}. Runs: ${runCount}.`;
  const tables = options.counts ? [countsOf(results)] : [timesOf(results), totalsOf(results)];
  console.log([`${hardware} Median (range).`, ...tables].join('\n\n'));
  if ([...results.values()].flat().some(({ refreshed }) => refreshed !== 1)) {
    throw new Error('One edit must refresh exactly one row component.');
  }
  if (options.write) await rewritePage('bench:browser', hardware, figuresOf(results));
} finally {
  await browser?.close();
  await server.close();
  rmSync(folder, { recursive: true });
}
