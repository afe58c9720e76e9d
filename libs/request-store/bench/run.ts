// The command behind `npm run bench`. docs/performance.md has its options and method.
import { execSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, machine, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { bundle, root, scratch, versionOf } from './bundle';
import { interleave } from './interleave';
import { inFlight, many } from './measures/at-once';
import { crowds } from './measures/crowds';
import { leaks } from './measures/leaks';
import { load } from './measures/load';
import { queues } from './measures/queues';
import { readers } from './measures/readers';
import { size } from './measures/size';
import { update } from './measures/update';
import { views } from './measures/views';
import { readOptions } from './options';
import { rewritePage } from './page';
import { meets, type Figure, resultTable } from './results';

const measures = {
  update,
  readers,
  views,
  crowds,
  load,
  'in-flight': inFlight,
  many,
  queues,
  leaks,
  size,
};
const peers = [
  '@angular/core',
  '@ngrx/signals',
  'rxjs',
  '@tanstack/db',
  '@tanstack/query-core',
  '@ngrx-traits/signals',
];

function hardware(): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  return [
    `${cpus()[0]?.model}, ${availableParallelism()} cores, ${memory} GiB, ${type()} ${machine()}.`,
    `Load average ${loadavg()[0].toFixed(1)} at the start. Node ${process.versions.node},`,
    `${peers.map((name) => `\`${name}\` ${versionOf(name)}`).join(', ')}.`,
  ].join(' ');
}

function buildPackage(): string {
  console.error('Building the package…');
  execSync('npx nx run request-store:build', { cwd: root, stdio: ['ignore', 2, 2] });
  return join(root, 'dist/request-store');
}

async function main(): Promise<void> {
  const options = readOptions(Object.keys(measures) as (keyof typeof measures)[]);
  const ranOn = hardware();
  const directory = options.directory ?? buildPackage();

  const script = join(scratch, `trials-${process.pid}.mjs`);
  const entryPoints = ['libs/request-store/bench/trials/main.ts'];
  mkdirSync(scratch, { recursive: true });
  writeFileSync(script, await bundle(directory, { entryPoints, external: ['node:*'] }));
  // A profile points into the script.
  if (!options.profile) process.on('exit', () => rmSync(script));
  const flags = options.profile
    ? ['--cpu-prof', `--cpu-prof-dir=${join(scratch, 'profiles')}`]
    : [];
  const context = { run: interleave(script, flags), subjects: options.subjects, directory };

  console.log(ranOn);
  const figures: Figure[] = [];
  for (const name of options.measures) {
    const result = await measures[name](context);
    figures.push(...result.figures);
    console.log(`\n## ${name}\n\n${result.table}`);
  }
  console.log(`\n## results\n\n${resultTable(figures)}`);
  if (options.write) await rewritePage('bench', ranOn, figures);

  const broken = figures.filter(({ limit, value }) => {
    return limit && !Number.isNaN(value) && !meets(value, limit);
  });
  if (broken.length) throw new Error(`An enforced limit is broken:\n${resultTable(broken)}`);
}

await main().catch((error: Error) => {
  console.error(`\n${error.message}`);
  process.exitCode = 1;
});
