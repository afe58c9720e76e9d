import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const buildOutput = join(root, 'dist/request-store');

export interface EntryPoint {
  /** As it is imported: `request-store/rx`. */
  readonly specifier: string;
  /** As its files are named: `request-store-rx`. */
  readonly name: string;
  readonly code: string;
  readonly types: string;
}

export function entryPointsOf(directory: string): EntryPoint[] {
  const manifest = join(directory, 'package.json');
  if (!existsSync(manifest)) {
    throw new Error(`There is no package in ${directory}. Run "npm run build:library".`);
  }
  const exports: Record<string, { types?: string; default: string }> = JSON.parse(
    readFileSync(manifest, 'utf8'),
  ).exports;
  return Object.entries(exports).flatMap(([path, { types, default: code }]) =>
    types
      ? {
          specifier: path.replace('.', 'request-store'),
          name: basename(code, '.mjs'),
          code: join(directory, code),
          types: join(directory, types),
        }
      : [],
  );
}
