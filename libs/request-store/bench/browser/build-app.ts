import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const workspace = {
  version: 1,
  cli: { analytics: false, cache: { enabled: false } },
  projects: {
    app: {
      root: '',
      projectType: 'application',
      architect: {
        build: {
          builder: '@angular/build:application',
          options: {
            index: 'app/index.html',
            browser: 'app/main.ts',
            tsConfig: 'tsconfig.json',
            outputPath: 'site',
            aot: true,
            optimization: true,
          },
        },
      },
    },
  },
};

/** Builds the app in `folder` with the Angular CLI, as a user of the package would. Returns the site. */
export function buildApp(builtPackage: string, folder: string): string {
  const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
  const tsconfig = {
    extends: near('../../../../tsconfig.base.json'),
    compilerOptions: { paths: {} },
    files: ['app/main.ts'],
  };
  cpSync(near('app'), join(folder, 'app'), { recursive: true });
  cpSync(builtPackage, join(folder, 'node_modules/request-store'), { recursive: true });
  writeFileSync(join(folder, 'angular.json'), JSON.stringify(workspace));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
  const cli = createRequire(import.meta.url).resolve('@angular/cli/bin/ng.js');
  const build = spawnSync(process.execPath, [cli, 'build'], { cwd: folder, encoding: 'utf8' });
  if (build.status !== 0) throw new Error(`The app did not build.\n${build.stdout}${build.stderr}`);
  return join(folder, 'site/browser');
}
