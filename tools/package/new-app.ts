import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Shell, shellIn } from './shell';

export interface Toolchain {
  readonly angular: number;
  /** The folder whose node_modules holds the CLI that runs `ng new`. */
  readonly home: string;
  /** The folder of another Node than the one that runs this. */
  readonly nodeBin?: string;
}

export interface App {
  readonly folder: string;
  readonly angular: number;
  readonly run: Shell;
}

/** Installs the CLI of that major version in `home`, with a Node if a major version is given. */
export function installToolchain(home: string, angular: number, node?: number): Toolchain {
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{}');
  const run = shellIn(home);
  // A new app asks for the builder of its CLI's own version, which a registry may get later.
  const builders = run('npm', 'view', `@angular/build@${angular}`, 'version', '--json');
  const [version] = [JSON.parse(builders)]
    .flat()
    .sort((a: string, b: string) => b.localeCompare(a, 'en', { numeric: true }));
  run('npm', 'install', `@angular/cli@${version}`, ...(node ? [`node@${node}`] : []));
  if (!node) return { angular, home };

  const nodeBin = join(home, 'node_modules/node/bin');
  assert.match(shellIn(home, nodeBin)('node', '--version'), new RegExp(`^v${node}\\.`));
  return { angular, home, nodeBin };
}

export function installedMajor({ folder }: App, name: string): number {
  const manifest = join(folder, 'node_modules', name, 'package.json');
  return parseInt(JSON.parse(readFileSync(manifest, 'utf8')).version);
}

/** Runs `ng new` in `parent`. It takes over the packages of `donor`, which is unusable after. */
export function newApp({ angular, home, nodeBin }: Toolchain, parent: string, donor?: App): App {
  mkdirSync(parent);
  const ng = join(home, 'node_modules/.bin/ng');
  shellIn(parent, nodeBin)(ng, 'new', 'demo', '--defaults', '--skip-git', '--skip-install');
  const folder = join(parent, 'demo');
  const app = { folder, angular, run: shellIn(folder, nodeBin) };

  for (const name of ['node_modules', 'package-lock.json']) {
    if (donor) renameSync(join(donor.folder, name), join(folder, name));
  }
  // This also removes whatever the donor had added.
  app.run('npm', 'install');
  for (const name of ['request-store', '@ngrx/signals']) {
    assert(!existsSync(join(folder, 'node_modules', name)), `A new app already has ${name}.`);
  }
  assert.equal(installedMajor(app, '@angular/core'), angular);
  return app;
}
