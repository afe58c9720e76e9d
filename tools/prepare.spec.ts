import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';

const script = fileURLToPath(new URL('prepare.mjs', import.meta.url));

/** Runs the script in the folder `clone`, with an `npm` that only prints its arguments. */
function prepare(command: string, startedIn: string, npmStatus = 0) {
  const folder = mkdtempSync(join(tmpdir(), 'prepare-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'clone/libs'), { recursive: true });
  mkdirSync(join(folder, 'clone-user'));
  writeFileSync(join(folder, 'npm'), `#!/bin/sh\necho "ran $*"\nexit ${npmStatus}\n`, {
    mode: 0o755,
  });
  return spawnSync(process.execPath, [script], {
    cwd: join(folder, 'clone'),
    env: { PATH: folder, INIT_CWD: join(folder, startedIn), npm_command: command },
    encoding: 'utf8',
  });
}

describe.skipIf(process.platform === 'win32')('prepare', () => {
  it.each([
    ['ci', 'clone'],
    ['install', 'clone/libs'],
  ])('builds nothing for npm %s in %s', (command, startedIn) => {
    expect(prepare(command, startedIn)).toMatchObject({ status: 0, stdout: '' });
  });

  it.each([
    ['install', 'clone-user'],
    ['ci', 'clone-user'],
    ['pack', 'clone'],
  ])('builds the library for npm %s in %s', (command, startedIn) => {
    expect(prepare(command, startedIn).stdout).toBe('ran run build:library\n');
  });

  it('fails when the build fails', () => {
    expect(prepare('install', 'clone-user', 3).status).toBe(3);
  });
});
