// Usage: npm run bench:races -- [--runs 5] [--package dist/request-store]
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type * as Library from 'request-store';
import { createContenders } from './contenders';
import { race, type Result } from './race';

const ENTRY = 'fesm2022/request-store.mjs';

const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    package: { type: 'string', default: 'dist/request-store' },
  },
});
const runCount = Number(options.runs);
if (!Number.isInteger(runCount) || runCount < 1) {
  throw new Error(`--runs is "${options.runs}". Give a whole number of 1 or more.`);
}
if (!existsSync(join(options.package, ENTRY))) {
  throw new Error(`There is no built package in "${options.package}". Run "npm run build" first.`);
}

/** Outside a node_modules folder, tsx would lead the package's own imports back to the source. */
async function importPackage(): Promise<typeof Library> {
  mkdirSync('tmp', { recursive: true });
  const folder = mkdtempSync(resolve('tmp/bench-races-'));
  const copy = join(folder, 'node_modules/request-store');
  cpSync(options.package, copy, { recursive: true });
  return import(pathToFileURL(join(copy, ENTRY)).href).finally(() =>
    rmSync(folder, { recursive: true }),
  );
}

function spread(values: number[]): string {
  const sorted = values.sort((a, b) => a - b);
  const last = sorted.length - 1;
  const median = (sorted[last >> 1] + sorted[(last + 1) >> 1]) / 2;
  return sorted[0] === sorted[last] ? `${median}` : `${median} (${sorted[0]}–${sorted[last]})`;
}

const contenders = await createContenders(await importPackage());
// Warms up fetch and the store, so that the first row of the table is timed like the rest.
await race(contenders[0], 0);
const results = new Map(contenders.map((contender) => [contender, [] as Result[]]));
for (let seed = 1; seed <= runCount; seed++) {
  for (const [contender, runs] of results) runs.push(await race(contender, seed));
}

const gaps = [...results.values()].flat().flatMap((run) => run.gaps.map(Math.round));
console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}. Runs: ${runCount}; median (range).`,
);
console.log(`A row's edits came ${spread(gaps)} ms apart.\n`);
console.log('| Strategy | Rereads with | Screen differs from server | Last edit lost | Requests |');
console.log('| --- | --- | --- | --- | --- |');
for (const [{ name, rereads }, runs] of results) {
  const cells = (['differing', 'lost', 'requests'] as const).map((key) =>
    spread(runs.map((run) => run[key])),
  );
  console.log(`| ${[name, rereads, ...cells].join(' | ')} |`);
}
for (const [{ name, isSafe }, runs] of results) {
  if (isSafe && runs.some(({ differing, lost }) => differing || lost)) {
    throw new Error(`${name} must leave no row wrong.`);
  }
}
