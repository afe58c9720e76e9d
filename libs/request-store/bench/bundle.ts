import { JavaScriptTransformer } from '@angular/build/private';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const scratch = join(root, 'tmp/bench');

export function versionOf(name: string): string {
  return JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8')).version;
}

/** Takes request-store from a built package, and its peers from this workspace. */
function builtPackage(directory: string): Plugin {
  const { exports } = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
  return {
    name: 'built-package',
    setup(bundler) {
      bundler.onResolve({ filter: /^request-store(\/|$)/ }, ({ path }) => ({
        path: join(directory, exports[path.replace('request-store', '.')].default),
        sideEffects: false,
      }));
      bundler.onResolve({ filter: /^[^.]/ }, ({ path, importer, kind }) =>
        importer.startsWith(directory) ? bundler.resolve(path, { kind, resolveDir: root }) : null,
      );
    },
  };
}

/** Angular's own linker and optimizer. They are slow, so results are kept by content. */
function linker(): Plugin {
  const cache = join(scratch, 'linked', versionOf('@angular/build'));
  mkdirSync(cache, { recursive: true });
  return {
    name: 'angular-linker',
    setup(bundler) {
      const options = { sourcemap: false, advancedOptimizations: true };
      const transformer = new JavaScriptTransformer(options, 2);
      bundler.onEnd(() => transformer.close());
      bundler.onLoad({ filter: /fesm2022.*\.mjs$/ }, async ({ path }) => {
        const file = join(cache, createHash('sha256').update(readFileSync(path)).digest('hex'));
        if (!existsSync(file)) {
          const draft = `${file}.${process.pid}`;
          writeFileSync(draft, await transformer.transformFile(path, false, false));
          renameSync(draft, file);
        }
        return { contents: readFileSync(file), loader: 'js' };
      });
    },
  };
}

/** Bundles with the settings of an Angular production build. */
export async function bundle(directory: string, options: BuildOptions): Promise<Uint8Array> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    conditions: ['es2015', 'es2020', 'module', 'production'],
    mainFields: ['es2020', 'es2015', 'browser', 'module', 'main'],
    define: {
      ngDevMode: 'false',
      ngJitMode: 'false',
      ngServerMode: 'false',
      'process.env.NODE_ENV': '"production"',
    },
    legalComments: 'none',
    minifySyntax: true,
    plugins: [builtPackage(directory), linker()],
    ...options,
    write: false,
  });
  return outputFiles[0].contents;
}
