// Builds the schematics into the folder given as the first argument.
import { build } from 'esbuild';
import { cpSync } from 'node:fs';
import { join } from 'node:path';

const source = import.meta.dirname;
const [outdir] = process.argv.slice(2);
if (!outdir)
  throw new Error('Name the output folder: node build.mjs dist/request-store/schematics');

// The Angular CLI loads schematics with require(), and the package is an ES module: hence .cjs.
await build({
  entryPoints: ['ng-add/index.ts', 'store/index.ts'].map((file) => join(source, file)),
  outdir,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
});
for (const file of ['collection.json', 'ng-add/schema.json', 'store/schema.json', 'store/files']) {
  cpSync(join(source, file), join(outdir, file), { recursive: true });
}
