import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** The flags that the browser and race benchmarks share, for `parseArgs`. */
export const REPEAT_FLAGS = {
  runs: { type: 'string', default: '5' },
  package: { type: 'string', default: 'dist/request-store' },
  write: { type: 'boolean', default: false },
} as const;

export const ENTRY = 'fesm2022/request-store.mjs';

/** Throws unless the flags can be used, and gives the number of runs. */
export function runCountOf(options: { runs: string; package: string }): number {
  const count = Number(options.runs);
  if (!Number.isInteger(count) || count < 1)
    throw new Error(`--runs is "${options.runs}". Give a whole number of 1 or more.`);
  if (!existsSync(join(options.package, ENTRY)))
    throw new Error(
      `There is no built package in "${options.package}". Run "npm run build" first.`,
    );
  return count;
}
