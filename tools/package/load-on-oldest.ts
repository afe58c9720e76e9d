import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EntryPoint } from './built-package';
import { shellIn } from './shell';

const PEERS = ['common', 'compiler', 'core', 'forms', 'platform-browser']
  .map((name) => `@angular/${name}`)
  .concat('@ngrx/signals');

/** Loads each entry point on the oldest Angular that the package allows. Signal forms need 21.2. */
export function loadOnOldest(folder: string, tarball: string, entryPoints: EntryPoint[]): void {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  const run = shellIn(folder);
  run('npm', 'install', tarball, 'rxjs@7', ...PEERS.map((name) => `${name}@21.0`));
  const specifiers = entryPoints
    .map(({ specifier }) => specifier)
    .filter((specifier) => specifier !== 'request-store/signal-forms');
  // An import of a name that Angular lacks fails as the modules are linked.
  const lines = ['@angular/compiler', ...specifiers].map((name) => `await import('${name}');`);
  lines.push(`console.log('Angular', (await import('@angular/core')).VERSION.full);`);
  writeFileSync(join(folder, 'load.mjs'), lines.join('\n'));
  assert.match(run('node', 'load.mjs'), /Angular 21\.0\./);
  console.log(`  ${specifiers.length} entry points load on Angular 21.0`);
}
