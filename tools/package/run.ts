// Checks the package as its users get it, in a temporary folder that is kept only on failure.
//
//   npm run check:package -- [stage…] [--package <built folder>] [--repository <clone>]
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { adopt } from './adopt';
import { buildOutput, entryPointsOf, root } from './built-package';
import { checkBundles } from './check-bundles';
import { loadOnOldest } from './load-on-oldest';
import { type App, installToolchain, newApp, type Toolchain } from './new-app';
import { shellIn } from './shell';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { package: { type: 'string' }, repository: { type: 'string', default: root } },
});

const stages: Record<string, () => unknown> = {
  publint: () => shellIn(root)('node_modules/.bin/publint', 'run', tarball, '--strict'),
  bundles: () => checkBundles(directory, scratch),
  oldest: () => loadOnOldest(join(scratch, 'oldest'), tarball, entryPoints),
  tarball: () => adopt(newAngular21App('tarball'), tarball, entryPoints),
  // This installs the last commit, without uncommitted changes.
  git: () =>
    adopt(newAngular21App('git'), `git+${pathToFileURL(resolve(values.repository))}`, entryPoints),
  angular22: () => {
    // Angular 22 does not run on Node 20.
    const toolchain = installToolchain(join(scratch, 'cli22'), 22, 24);
    return adopt(newApp(toolchain, join(scratch, 'angular22')), tarball, entryPoints);
  },
};

let angular21: Toolchain | undefined;
let lastAngular21App: App | undefined;

function newAngular21App(name: string): App {
  angular21 ??= installToolchain(join(scratch, 'cli21'), 21);
  return (lastAngular21App = newApp(angular21, join(scratch, name), lastAngular21App));
}

const names = Object.keys(stages);
const unknown = positionals.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no stage "${unknown}". Choose from: ${names.join(', ')}.`);
  process.exit(1);
}

if (!values.package) shellIn(root)('npm', 'run', 'build:library');
const directory = resolve(values.package ?? buildOutput);
const entryPoints = entryPointsOf(directory);
const scratch = mkdtempSync(join(tmpdir(), 'request-store-'));
shellIn(scratch)('npm', 'pack', directory);
const tarball = join(scratch, readdirSync(scratch)[0]);

const failed: string[] = [];
for (const name of names) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  console.log(name);
  try {
    await stages[name]();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    failed.push(name);
  }
}

if (failed.length > 0) {
  console.error(`Failed: ${failed.join(', ')}. The files are kept in ${scratch}.`);
  process.exitCode = 1;
} else {
  rmSync(scratch, { recursive: true });
  console.log(`Passed in ${Math.round(process.uptime())} s.`);
}
