import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EntryPoint } from './built-package';
import { type App, installedMajor } from './new-app';
import { useList } from './use-list';

/** Does what a new user does, from installing `source` to using the list in a browser. */
export async function adopt(app: App, source: string, entryPoints: EntryPoint[]): Promise<void> {
  const { folder, run } = app;
  const ng = (...args: string[]): string => run('node_modules/.bin/ng', ...args);
  const read = (path: string): string => readFileSync(join(folder, path), 'utf8');
  const addFile = (name: string): void =>
    copyFileSync(new URL(`app/${name}.template`, import.meta.url), join(folder, 'src/app', name));

  run('npm', 'install', source);
  ng('add', 'request-store', '--skip-confirmation');
  const { dependencies } = JSON.parse(read('package.json'));
  assert.match(dependencies['request-store'], /^(git\+)?file:/);
  assert(dependencies['@ngrx/signals'], 'ng add did not add @ngrx/signals.');
  assert.equal(installedMajor(app, '@ngrx/signals'), app.angular);
  assert.match(read('src/app/app.config.ts'), /provideHttpClient\(\)/);

  ng('generate', 'request-store:store', 'todo');
  addFile('entry-points.spec.ts');
  addFile('signal-form.spec.ts');
  // The app's own spec, the generated one and the two just added.
  assert.match(ng('test', '--watch=false'), /Test Files +4 passed \(4\)/);

  // An app skips declaration files, where a broken import would quietly become `any`.
  writeFileSync(
    join(folder, 'all-types.ts'),
    entryPoints.map(({ specifier }, i) => `export * as entry${i} from '${specifier}';\n`).join(''),
  );
  writeFileSync(
    join(folder, 'tsconfig.all-types.json'),
    JSON.stringify({
      extends: './tsconfig.json',
      compilerOptions: { noEmit: true, strict: true, skipLibCheck: false, types: [] },
      files: ['all-types.ts'],
    }),
  );
  run('node_modules/.bin/tsc', '-p', 'tsconfig.all-types.json');

  addFile('app.ts');
  ng('build', '--configuration=production');
  await useList(join(folder, 'dist/demo/browser'));
}
