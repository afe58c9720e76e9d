// Usage: npm run bench:outbox -- [--runs 5] [--package dist/request-store] [--write]
import { type BrowserContext, chromium } from '@playwright/test';
import fastify from 'fastify';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { findChromium } from '../../../../apps/showcase/e2e/find-chromium';
import { bundle } from '../bundle';
import { median, range } from '../figures';
import { rewritePage } from '../page';
import { REPEAT_FLAGS, runCountOf } from '../repeat-options';
import { type Figure, resultTable, sampled, times } from '../results';
import type { Trials } from './trials';

const { values: options } = parseArgs({ options: REPEAT_FLAGS });
const runCount = runCountOf(options);
const script = await bundle(resolve(options.package), {
  entryPoints: [fileURLToPath(new URL('trials.ts', import.meta.url))],
  tsconfigRaw: {},
});

const server = fastify();
server.get('/', (_, reply) =>
  reply.type('text/html').send('<script type="module" src="/trials.js"></script>'),
);
server.get('/trials.js', (_, reply) => reply.type('text/javascript').send(Buffer.from(script)));
const origin = await server.listen({ host: '127.0.0.1', port: 0 });
let version = '';

async function trial(context: BrowserContext, name: keyof Trials, count: number): Promise<number> {
  const page = await context.newPage();
  await page.goto(origin);
  const run = ([name, count]: readonly [keyof Trials, number]): Promise<number> =>
    (window as unknown as { trials: Trials }).trials[name](count);
  return page.evaluate(run, [name, count] as const).finally(() => page.close());
}

/** A profile on disk, since a private window keeps IndexedDB in memory. */
async function inNewProfile<T>(work: (context: BrowserContext) => Promise<T>): Promise<T> {
  const profile = mkdtempSync(join(tmpdir(), 'bench-outbox-'));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: findChromium(),
  });
  version = context.browser()?.version() ?? '';
  try {
    return await work(context);
  } finally {
    await context.close();
    rmSync(profile, { recursive: true, force: true });
  }
}

const samples: Record<'bare' | 'store' | 'short' | 'long', number[]> = {
  bare: [],
  store: [],
  short: [],
  long: [],
};
try {
  for (let round = 0; round < runCount; round++) {
    await inNewProfile(async (context) => {
      const order = round % 2 ? (['bare', 'store'] as const) : (['store', 'bare'] as const);
      for (const name of order) samples[name].push(await trial(context, name, 1000));
      samples.short.push(await trial(context, 'drain', 1000));
    });
    await inNewProfile(async (context) => {
      await trial(context, 'store', 10_000);
      samples.long.push(await trial(context, 'drain', 10_000));
    });
  }
} finally {
  await server.close();
}

const ratio = (name: string, of: number[], to: number[], must: number, aim: number): Figure => ({
  name,
  value: median(of) / median(to),
  format: times,
  must: { atMost: must },
  aim: { atMost: aim },
});
const figures = [
  sampled('Outbox: storing 1,000 writes, ms', samples.store, range),
  ratio('Outbox: storing against one bare transaction', samples.store, samples.bare, 3, 1.5),
  sampled('Outbox: restoring and draining 1,000 writes, ms', samples.short, range),
  ratio('Outbox: restoring and draining 10,000 against 1,000', samples.long, samples.short, 15, 10),
];
const hardware = `Chromium ${version}, ${cpus().length} × ${cpus()[0].model}. Runs: ${runCount}.`;
console.log(`${hardware}\n\n${resultTable(figures)}`);
if (options.write) await rewritePage('bench:outbox', hardware, figures);
