import type { UnitTestTree } from '@angular-devkit/schematics/testing';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/**
 * Writes the tree's files under `from` into `folder`, which must be inside the workspace. Compiles
 * them strictly against the library's source, runs their specs, and returns what Vitest printed.
 */
export function runSpecs(tree: UnitTestTree, from: string, folder: string): string {
  function write(path: string, text: string): string {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }
  const paths = tree.files.filter((path) => path.startsWith(`${from}/`));
  for (const path of paths) write(path, tree.readText(path));
  // As one file, the specs load Angular once.
  const specs = paths.filter((path) => path.endsWith('.spec.ts'));
  write('all.spec.ts', specs.map((path) => `import '.${path.slice(0, -3)}';`).join('\n'));

  const setup = resolve('libs/request-store/test-setup.ts');
  const tsconfig = write(
    'tsconfig.json',
    JSON.stringify({
      extends: resolve('tsconfig.base.json'),
      compilerOptions: { outDir: 'out', types: ['vitest/globals'] },
      include: ['all.spec.ts', `.${from}`, setup],
    }),
  );
  const test = {
    dir: folder,
    include: ['all.spec.ts'],
    environment: 'jsdom',
    globals: true,
    setupFiles: [setup],
    pool: 'forks',
  };
  const config = write(
    'vitest.config.ts',
    `import angular from '@analogjs/vite-plugin-angular';
    import { alias } from ${JSON.stringify(resolve('vitest.workspace.ts'))};
    export default {
      plugins: [angular(${JSON.stringify({ tsconfig, jit: false, disableTypeChecking: false })})],
      resolve: { alias },
      test: ${JSON.stringify(test)},
    };`,
  );
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['node_modules/vitest/vitest.mjs', 'run', '--config', config],
    { encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } },
  );
  return stdout + stderr;
}
