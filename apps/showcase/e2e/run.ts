// Builds the showcase for production and tests that build. Arguments go to Playwright.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { outputDir, root } from './settings';

const require = createRequire(import.meta.url);

function run(packageName: string, command: string, args: string[]): void {
  const manifest = require.resolve(`${packageName}/package.json`);
  const script = join(dirname(manifest), require(manifest).bin[command]);
  const { status } = spawnSync(process.execPath, [script, ...args], {
    cwd: root,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

run('nx', 'nx', ['run', 'showcase:build', `--outputPath=${join(outputDir, 'site')}`]);
run('@playwright/test', 'playwright', [
  'test',
  '--config=apps/showcase/e2e/playwright.config.ts',
  ...process.argv.slice(2),
]);
