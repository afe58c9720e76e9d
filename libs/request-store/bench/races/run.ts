// Usage: npm run bench:races -- [--runs 5] [--package dist/request-store] [--write]
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type * as Library from 'request-store';
import { range, table } from '../figures';
import { rewritePage } from '../page';
import { ENTRY, REPEAT_FLAGS, runCountOf } from '../repeat-options';
import { sampled } from '../results';
import { createContenders } from './contenders';
import { race, type Result } from './race';

const { values: options } = parseArgs({ options: REPEAT_FLAGS });
const runCount = runCountOf(options);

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

const contenders = await createContenders(await importPackage());
// Warms up fetch and the store, so that the first row of the table is timed like the rest.
await race(contenders[0], 0);
const results = new Map(contenders.map((contender) => [contender, [] as Result[]]));
for (let seed = 1; seed <= runCount; seed++) {
  for (const [contender, runs] of results) runs.push(await race(contender, seed));
}

const gaps = [...results.values()].flat().flatMap((run) => run.gaps.map(Math.round));
const hardware =
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}. Runs: ${runCount}. ` +
  `A row's edits came ${range(gaps)} ms apart.`;
const report = [
  `${hardware} Median (range).\n`,
  table(
    ['Strategy', 'Rereads with', 'Screen differs from server', 'Last edit lost', 'Requests'],
    [...results].map(([{ name, rereads }, runs]) => [
      name,
      rereads,
      ...(['differing', 'lost', 'requests'] as const).map((key) =>
        range(runs.map((run) => run[key])),
      ),
    ]),
  ),
].join('\n');
console.log(report);
for (const [{ name, isSafe }, runs] of results) {
  if (isSafe && runs.some(({ differing, lost }) => differing || lost)) {
    throw new Error(`${name} must leave no row wrong.`);
  }
}

const figures = [...results].flatMap(([{ name, rereads, isReported }, runs]) => {
  if (!isReported) return [];
  const label = `Races, ${name}${rereads === 'nothing' ? '' : ` and ${rereads}`}`;
  return [
    sampled(
      `${label}: wrong rows`,
      runs.map((run) => run.differing),
      range,
    ),
    sampled(
      `${label}: lost edits`,
      runs.map((run) => run.lost),
      range,
    ),
  ];
});
if (options.write) await rewritePage('bench:races', hardware, figures);
