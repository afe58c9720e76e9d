import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { simulate } from '../simulate';
import type { Break } from './breaks';

const library = fileURLToPath(new URL('../..', import.meta.url));
const output = join(library, '../../tmp/breaks');
let builds = 0;

async function breaking({ name, file, from, to }: Break): Promise<Plugin> {
  const target = join(library, 'src', file);
  const parts = (await readFile(target, 'utf8')).split(from);
  if (parts.length !== 2) {
    throw new Error(
      `The break "${name}" needs "${from}" once in src/${file}, but it is there ${parts.length - 1} times. Update simulation/breaks/breaks.ts.`,
    );
  }
  return {
    name: 'break',
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        path === target ? { contents: parts.join(to), loader: 'ts' } : undefined,
      ),
  };
}

/** The simulation on a library of its own, with the break if one is given. No source file changes. */
export async function buildSimulation(fault?: Break): Promise<typeof simulate> {
  const { outputFiles } = await build({
    entryPoints: [join(library, 'simulation/simulate.ts')],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    logLevel: 'error',
    plugins: fault ? [await breaking(fault)] : [],
  });
  // Only a file in the project can import its packages.
  const file = join(output, `${process.pid}-${++builds}.mjs`);
  await mkdir(output, { recursive: true });
  await writeFile(file, outputFiles[0].contents);
  try {
    return ((await import(pathToFileURL(file).href)) as { simulate: typeof simulate }).simulate;
  } finally {
    await rm(file);
  }
}
