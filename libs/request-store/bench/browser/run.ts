// Usage: npm run bench:browser -- [--counts] [--runs 5] [--package dist/request-store]
import fastifyStatic from '@fastify/static';
import { type Browser, chromium } from '@playwright/test';
import fastify from 'fastify';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { findChromium } from '../../../../apps/showcase/e2e/find-chromium';
import type { Layout } from './app/probe';
import { buildApp } from './build-app';
import { CATEGORIES, type Task, tasksIn } from './trace';

const LAYOUTS: Record<Layout, string> = {
  plain: 'Plain rows',
  rows: '`content-visibility` on each row',
  groups: '`content-visibility` on groups of 100',
};

interface Run {
  refreshed: number;
  tasks: Task[];
  seconds: number;
}

const { values: options } = parseArgs({
  options: {
    counts: { type: 'boolean', default: false },
    runs: { type: 'string', default: '5' },
    package: { type: 'string', default: 'dist/request-store' },
  },
});
const runCount = options.counts ? 1 : Number(options.runs);
if (!Number.isInteger(runCount) || runCount < 1) {
  throw new Error(`--runs is "${options.runs}". Give a whole number of 1 or more.`);
}
if (!existsSync(join(options.package, 'fesm2022/request-store.mjs'))) {
  throw new Error(`There is no built package in "${options.package}". Run "npm run build" first.`);
}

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

function printTable(
  results: Map<Layout, Run[]>,
  columns: Record<string, (run: Run) => number>,
): void {
  const cell = (values: number[]): string => {
    const sorted = values.sort((a, b) => a - b);
    const last = sorted.length - 1;
    const median = (sorted[last >> 1] + sorted[(last + 1) >> 1]) / 2;
    const [middle, least, most] = [median, sorted[0], sorted[last]].map(
      (value) => +value.toFixed(1),
    );
    return least === most ? `${middle}` : `${middle} (${least}–${most})`;
  };
  const head = ['Page', ...Object.keys(columns)];
  const body = [...results].map(([layout, runs]) => [
    LAYOUTS[layout],
    ...Object.values(columns).map((read) => cell(runs.map(read))),
  ]);
  for (const line of [head, head.map(() => '---'), ...body]) console.log(`| ${line.join(' | ')} |`);
  console.log();
}

function report(results: Map<Layout, Run[]>): void {
  const counts = { 'Rows refreshed by one edit': (run: Run) => run.refreshed };
  if (options.counts) return printTable(results, counts);
  const most = (part: keyof Task) => (run: Run) =>
    run.tasks.reduce((max, task) => Math.max(max, task[part]), 0);
  const long = (clock: keyof Task) => (run: Run) =>
    run.tasks.filter((task) => task[clock] > 50).length;
  const parts = (
    read: (part: keyof Task) => (run: Run) => number,
  ): Record<string, (run: Run) => number> => ({
    'Store and API': read('script'),
    'Change detection': read('changeDetection'),
    'Style, layout, paint': read('rendering'),
    'Garbage collection': read('garbage'),
  });
  printTable(results, {
    ...counts,
    'Bulk edit, s': (run) => run.seconds,
    'Longest task, ms': most('wall'),
    'Tasks over 50 ms': long('wall'),
    'Longest by CPU time, ms': most('cpu'),
    'Over 50 ms of CPU time': long('cpu'),
  });
  console.log('The most CPU time that each part took in any one task, in ms:\n');
  printTable(results, parts(most));
  console.log('CPU time over the whole bulk edit, in ms:\n');
  printTable(
    results,
    parts((part) => (run) => Math.round(run.tasks.reduce((sum, task) => sum + task[part], 0))),
  );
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
  console.log(
    `Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}. Runs: ${runCount}; median (range).\n`,
  );
  report(results);
  if ([...results.values()].flat().some(({ refreshed }) => refreshed !== 1)) {
    throw new Error('One edit must refresh exactly one row component.');
  }
} finally {
  await browser?.close();
  await server.close();
  rmSync(folder, { recursive: true });
}
